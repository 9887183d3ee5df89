"""The ways to align. Each finds a path through texts, with a certainty for every link."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from alignment.engine.embeddings import embed
from alignment.engine.evidence.meaning import MeaningEvidence
from alignment.engine.evidence.timing import TimingEvidence, timed
from alignment.engine.gale_church import gale_church
from alignment.engine.lattice import Path
from alignment.engine.lexicon import Lexicon
from alignment.engine.search import Search
from alignment.engine.texts import Texts
from language.errors import BadInput

# Sentences are embedded so many at a time, which is this share of the neural method's work.
_BATCH = 1024
_EMBEDDING = 0.95


class Settings(NamedTuple):
    lexicon: Lexicon | None
    model: str
    progress: Callable[[float], None]


class Method(NamedTuple):
    label: str
    find: Callable[[Texts, Settings], Path]
    # Whether several pairs of documents can be searched as one text, to learn from each other.
    pools: bool = True
    # Whether a blank line is a sentence like any other, rather than a paragraph mark.
    keeps_blanks: bool = False


def _default(texts: Texts, settings: Settings) -> Path:
    return Search(texts, settings.lexicon).run(settings.progress).best_path()


def _neural(texts: Texts, settings: Settings) -> Path:
    sentences = [one.text for side in texts.sides for one in side.sentences]
    batches = []
    for start in range(0, len(sentences), _BATCH):
        settings.progress(_EMBEDDING * start / len(sentences))
        batches.append(embed(sentences[start : start + _BATCH], settings.model))
    meaning = MeaningEvidence(texts, *np.split(np.concatenate(batches), [texts.sides[0].count]))
    search = Search(texts, settings.lexicon, [meaning])
    return search.run(lambda _: settings.progress(_EMBEDDING)).best_path()


def _subtitles(texts: Texts, settings: Settings) -> Path:
    if not all(timed(side.sentences) for side in texts.sides):
        raise BadInput("aligning by timing needs subtitles on both sides; use the default method")
    timing = TimingEvidence(texts)
    return (
        Search(texts, settings.lexicon, [timing], [timing.route()])
        .run(settings.progress)
        .best_path()
    )


# These two have no sound measure of doubt of their own, so the default model judges their links.
def _gale_church(texts: Texts, settings: Settings) -> Path:
    return Search(texts, settings.lexicon).run(settings.progress).judge(gale_church(texts))


def _lines(texts: Texts, settings: Settings) -> Path:
    points = [texts.corners[:1]]
    for corner, sizes in zip(texts.corners, np.diff(texts.corners, axis=0), strict=False):
        points.append(corner + np.minimum(np.arange(1, sizes.max() + 1)[:, None], sizes))
    return Search(texts, settings.lexicon).run(settings.progress).judge(np.concatenate(points))


METHODS = {
    "default": Method("Default", _default),
    "neural": Method("Neural", _neural),
    "subtitles": Method("Subtitles by timing", _subtitles, pools=False),
    "gale-church": Method("Gale-Church", _gale_church, pools=False),
    "lines": Method("Line by line", _lines, keeps_blanks=True),
}
