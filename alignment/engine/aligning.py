"""The way into the aligner."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from alignment.engine.embeddings import DEFAULT_MODEL
from alignment.engine.evidence.timing import timed
from alignment.engine.lexicon import Lexicon
from alignment.engine.links import ScoredLink
from alignment.engine.methods import METHODS, Method, Settings
from alignment.engine.plan import Plan
from alignment.engine.texts import Texts
from formats.model import Sentence
from language.errors import BadInput

# Documents are searched together until they have about this many sentences.
POOL = 30_000

Sentences = Sequence[Sentence]
# Hears the share of the current search that is done, and may raise to cancel it.
Progress = Callable[[float], None]


def align(
    source: Sentences,
    target: Sentences,
    langs: Sequence[str],
    *,
    method: str | None = None,
    model: str | None = None,
    confirmed: Iterable[ScoredLink] = (),
    lexicon: Lexicon | None = None,
    progress: Progress | None = None,
) -> list[ScoredLink]:
    """Put every sentence in exactly one link, in order, keeping the `confirmed` links.

    `method` is a key of `METHODS`; without it, `choose_method` decides.
    """
    chosen = METHODS[choose_method(source, target, method, model)]
    plan = Plan(source, target, confirmed, chosen.keeps_blanks)
    return next(_search([plan], chosen, _settings(langs, model, lexicon, progress)))


def align_many(
    pairs: Iterable[tuple[Sentences, Sentences]],
    langs: Sequence[str],
    *,
    method: str | None = None,
    model: str | None = None,
    lexicon: Lexicon | None = None,
    progress: Progress | None = None,
) -> Iterator[list[ScoredLink]]:
    """The links of each pair of documents in turn. Short documents share what is learned."""
    settings = _settings(langs, model, lexicon, progress)
    pool: list[Plan] = []
    pooled, size = METHODS["default"], 0
    for source, target in pairs:
        chosen = METHODS[choose_method(source, target, method, model)]
        length = max(len(source), len(target))
        if chosen != pooled or not chosen.pools or size + length > POOL:
            yield from _search(pool, pooled, settings)
            pool, pooled, size = [], chosen, 0
        pool.append(Plan(source, target, (), chosen.keeps_blanks))
        size += length
    yield from _search(pool, pooled, settings)


def choose_method(
    source: Sentences, target: Sentences, method: str | None = None, model: str | None = None
) -> str:
    """The method asked for; else neural if a model is named, or by timing for two subtitles."""
    if method and method not in METHODS:
        raise BadInput(f"there is no method “{method}”; choose from {', '.join(METHODS)}")
    if model and method and method != "neural":
        raise BadInput(f"the method {method} uses no model; only neural does")
    if method or model:
        return method or "neural"
    return "subtitles" if source and target and timed(source) and timed(target) else "default"


def _settings(
    langs: Sequence[str], model: str | None, lexicon: Lexicon | None, progress: Progress | None
) -> Settings:
    return Settings(
        lexicon.facing(langs) if lexicon else None,
        model or DEFAULT_MODEL,
        progress or (lambda share: None),
    )


def _search(
    plans: Sequence[Plan], method: Method, settings: Settings
) -> Iterator[list[ScoredLink]]:
    parts = [part for plan in plans for part in plan.parts]
    if not parts:
        yield from (plan.links([]) for plan in plans)
        return
    points, certainty = method.find(Texts(parts), settings)
    # Every plan ends in a corner, which every path passes.
    progress, first = points.sum(axis=1), 0
    for plan in plans:
        size = sum(len(part.source) + len(part.target) for part in plan.parts)
        last = int(np.searchsorted(progress, progress[first] + size))
        own = (points[first : last + 1] - points[first]).tolist()
        steps = zip(own, own[1:], certainty[first:last].round(4).tolist(), strict=False)
        yield plan.links((range(a[0], b[0]), range(a[1], b[1]), sure) for a, b, sure in steps)
        first = last
