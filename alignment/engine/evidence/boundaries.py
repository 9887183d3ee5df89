"""Evidence from how sentences end: paragraph marks, final punctuation, the next letter's case.

Two things are learned: which kinds of boundary tend to lie inside a link, and which kinds tend to
close one together.
"""

from collections.abc import Sequence

import numpy as np

from alignment.engine.arrays import Floats, Ints, totals
from alignment.engine.band import Band
from alignment.engine.lattice import NULLS, SHAPES, Path
from alignment.engine.texts import Texts, spans
from formats.model import Sentence

_CLOSERS = "\"'”’»«“」』)）"
_STOPS = {".。।۔": 1, "?？؟": 2, "!！": 3, ":：": 4, ";；؛,，": 5}
_STOP = {mark: kind for marks, kind in _STOPS.items() for mark in marks}
_OPENERS = "\"'“‘«»„「『-–—"
# How many links the starting beliefs count for: about one kind of boundary, and about all pairs.
INERTIA = 5
PAIR_INERTIA = 30
# The belief in the share of links whose sides end alike other than by chance.
SAME = 0.5


def features(sentences: Sequence[Sentence]) -> Ints:
    """For the boundary at each position: stop, closing quote, next opening, paragraph."""
    found = np.zeros((len(sentences) + 1, 4), np.int64)
    for position, sentence in enumerate(sentences):
        text = sentence.text
        bare = text.rstrip(_CLOSERS + " \u00a0\u202f")
        found[position + 1, :2] = _STOP.get(bare[-1:], 0), bare != text
        opening = 2 if text[:1].islower() else int(text[:1] in _OPENERS)
        found[position, 2:] = opening, sentence.starts_paragraph
    return found.T


class BoundaryEvidence:
    def __init__(self, texts: Texts) -> None:
        self.kinds = [features(side.sentences) for side in texts.sides]
        self.learn(Path(np.zeros((1, 2), np.int64), np.zeros(0)))

    def add_odds(self, scores: Floats, band: Band) -> None:
        i, j = band.rows, band.columns
        closing = np.zeros(band.size, np.float32)
        for source, target, odds in zip(*self.kinds, self.together, strict=True):
            closing += odds[source[i], target[j]]
        for shape, (a, b) in enumerate(SHAPES[NULLS : len(scores)], NULLS):
            scores[shape] += closing
            for size, running, at in ((a, self.inside[0], i), (b, self.inside[1], j)):
                if size > 1:
                    scores[shape] += spans(running, size - 1)[at - 1]

    def learn(self, path: Path) -> None:
        first, last, weights = path.pairs()
        self.inside = [
            np.cumsum(_inside(kinds, first[:, k], last[:, k], weights))
            for k, kinds in enumerate(self.kinds)
        ]
        self.together = [
            _together(source[last[:, 0]], target[last[:, 1]], weights, source, target)
            for source, target in zip(*self.kinds, strict=True)
        ]


def _inside(kinds: Ints, first: Ints, last: Ints, weights: Floats) -> Floats:
    """The log odds that each boundary is inside a link, beyond those of any boundary."""
    size = kinds.shape[1]
    closing = totals(last, weights, size)
    inside = np.cumsum(totals(first + 1, weights, size) - closing).clip(0)
    rate = (inside.sum() + 1) / (inside.sum() + closing.sum() + 10)
    # Before anything is learned, a small letter goes on with a sentence and a paragraph does not.
    believed = np.where(kinds[2] == 2, 1.0, 0) - 2.0 * (kinds[3] - kinds[3].mean())
    chance = 1 / (1 + (1 - rate) / rate * np.exp(-believed))
    kind = np.ravel_multi_index(tuple(kinds), (6, 2, 3, 2))
    within = totals(kind, inside, 0)[kind] + INERTIA * chance / (2 * np.sqrt(rate))
    between = totals(kind, closing, 0)[kind] + INERTIA * (1 - chance) / (2 * np.sqrt(rate))
    return np.asarray(np.log(within / between * (1 - rate) / rate))


def _together(
    source: Ints, target: Ints, weights: Floats, all_source: Ints, all_target: Ints
) -> Floats:
    """The log odds that two kinds of boundary close one link, against their being independent."""
    shares = [
        (np.bincount(kinds, minlength=6) + 0.01) / (len(kinds) + 0.06)
        for kinds in (all_source, all_target)
    ]
    believed = (1 - SAME) * np.outer(*shares) + SAME * np.diag(np.minimum(*shares))
    joint = totals(source * 6 + target, weights, 36).reshape(6, 6) + PAIR_INERTIA * believed
    apart = np.outer(joint.sum(axis=1), joint.sum(axis=0)) / joint.sum()
    return np.asarray(np.log((joint + 0.3) / (apart + 0.3)), np.float32)
