"""Word alignment, for an engine that gives no trace.

Words are linked where there is evidence: they look alike, other lines pair them, or the engine
translated a tagged stretch on its own. The words between are shared out in their order.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from alignment.engine import words
from workbench.engines.base import Phrase
from workbench.scoring.distance import WORD, Matrix

if TYPE_CHECKING:
    from alignment.engine.lexicon import Lexicon

Pair = tuple[str, str]
Link = tuple[int, int]

# How much less a partner at the other end of the sentence counts, as an exponent.
_DIAGONAL = 3.0
_WEAKEST = 0.08
_GLOSSED = 0.8
_ALIKE = 0.7
_LARGEST_PAIR = 1_000_000

_stem = lru_cache(maxsize=2**16)(words.stem)


class Aligner:
    """`pairs` are texts with their translations to learn from, such as the rest of the file."""

    def __init__(self, pairs: Iterable[Pair] = ()) -> None:
        self._pairs = list(pairs)

    def links(
        self, source: Sequence[str], target: Sequence[str], glosses: Iterable[Pair] = ()
    ) -> list[Phrase]:
        """`glosses` are parts of the source with their translations."""
        sure: list[Link] = []
        if 0 < len(source) * len(target) <= _LARGEST_PAIR:
            stems = [*map(_stem, source)], [*map(_stem, target)]
            evidence = np.maximum(_likeness(*stems), self._learned(*stems))
            evidence += _glossed(*stems, glosses)
            # A mark translates only a mark.
            evidence *= np.equal.outer([*map(_is_word, source)], [*map(_is_word, target)])
            apart = np.abs(np.subtract.outer(_places(source), _places(target)))
            sure = _compete(evidence * np.exp(-_DIAGONAL * apart))
        links = sorted({*sure, *_between(sure, source, target)})
        return [Phrase(range(s, s + 1), range(t, t + 1)) for s, t in links]

    @cached_property
    def _lexicon(self) -> "Lexicon | None":
        if len(self._pairs) < 2:
            return None
        # The import takes a second, which lines without tags need not pay.
        from alignment.engine.lexicon import Lexicon

        return Lexicon.learn(self._pairs, ("source", "target"))

    def _learned(self, source: list[str], target: list[str]) -> Matrix:
        found = np.zeros((len(source), len(target)))
        if not (lexicon := self._lexicon):
            return found
        numbers, (table, back) = lexicon.vocabulary.stems, lexicon.tables
        columns = [numbers.get(stem, -1) for stem in target]
        for row, word in enumerate(map(numbers.get, source)):
            if word is not None:
                entries = slice(table.starts[word], table.starts[word + 1])
                partners = table.words[entries]
                shares = table.counts[entries] / np.sqrt(table.seen[word] * back.seen[partners])
                known = dict(zip(partners.tolist(), shares.tolist(), strict=True))
                found[row] = [known.get(column, 0) for column in columns]
        return found


def _is_word(token: str) -> bool:
    return token[:1].isalnum()


def _places(tokens: Sequence[str]) -> Matrix:
    """How far through the text the middle of each token is, from 0 to 1."""
    sizes = np.array([len(token) + 3 for token in tokens], np.float64)
    return np.asarray((np.cumsum(sizes) - sizes / 2) / sizes.sum())


def _likeness(source: list[str], target: list[str]) -> Matrix:
    alike = cdist(source, target, scorer=Indel.normalized_similarity, dtype=np.float64)
    # Short words look alike by chance, and numbers must be the very same.
    telling = np.array([len(stem) > 3 and not stem.isdecimal() for stem in source])[:, None]
    short = np.array([len(stem) < 3 and stem.isalpha() and stem.isascii() for stem in source])
    same = np.where(short[:, None], 0.2, 1.0) * (alike == 1)
    return np.asarray(np.maximum(same, np.where(telling & (alike >= _ALIKE), alike / 2, 0)))


def _glossed(source: list[str], target: list[str], glosses: Iterable[Pair]) -> Matrix:
    found = np.zeros((len(source), len(target)))
    for gloss in glosses:
        own, other = ({*map(_stem, WORD.findall(text))} for text in gloss)
        rows = np.array([stem in own for stem in source])
        if other:
            alike = cdist(target, [*other], scorer=Indel.normalized_similarity).max(axis=1)
            found = np.maximum(found, _GLOSSED * np.outer(rows, alike * (alike >= _ALIKE)))
    return found


def _compete(scores: Matrix) -> list[Link]:
    """The strongest pairs first, and no word twice."""
    rows, columns = np.nonzero(scores > _WEAKEST)
    order = np.argsort(-scores[rows, columns], kind="stable")
    links: dict[int, int] = {}
    taken = set()
    for row, column in zip(rows[order].tolist(), columns[order].tolist(), strict=True):
        if row not in links and column not in taken:
            links[row] = column
            taken.add(column)
    return list(links.items())


def _between(sure: list[Link], source: Sequence[str], target: Sequence[str]) -> Iterator[Link]:
    partner = {-1: -1, len(source): len(target), **dict(sure)}
    taken = set(partner.values())

    def free_from(start: int, step: int) -> list[int]:
        end = start + step
        while end not in taken:
            end += step
        return sorted(at for at in range(start + step, end, step) if _is_word(target[at]))

    for linked, group in groupby(range(len(source)), partner.__contains__):
        if linked:
            continue
        run = list(group)
        free = free_from(partner[run[0] - 1], 1) or free_from(partner[run[-1] + 1], -1)
        if free and (run := [at for at in run if _is_word(source[at])]):
            own, other = _places([source[at] for at in run]), _places([target[at] for at in free])
            yield from zip(run, _closest(free, other, own), strict=True)
            yield from zip(_closest(run, own, other), free, strict=True)


def _closest(tokens: list[int], places: Matrix, wanted: Matrix) -> list[int]:
    return [tokens[at] for at in np.searchsorted((places[1:] + places[:-1]) / 2, wanted)]
