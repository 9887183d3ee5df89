"""Evidence from lengths: how well they agree, against how well those of any sentences would."""

import math

import numpy as np

from alignment.engine.arrays import Floats, totals
from alignment.engine.band import Band
from alignment.engine.lattice import NULLS, SHAPES, Path
from alignment.engine.texts import Side, Texts, spans

# Student's t: translators add and drop whole clauses far more often than a normal curve allows.
FREEDOM = 5
_PEAK = math.lgamma((FREEDOM + 1) / 2) - math.lgamma(FREEDOM / 2) - math.log(FREEDOM * math.pi) / 2
# The variance of the log of the length ratio, for a link of average length, before learning.
SPREAD = 0.04
# The share of that variance that stays however long the link is.
FLOOR = 0.3
# How many links the starting values count for.
INERTIA = 10


class LengthEvidence:
    def __init__(self, texts: Texts) -> None:
        self.sides = texts.sides
        self.means = [side.characters[-1] / max(side.count, 1) for side in self.sides]
        # The log of target length over source length, in each part.
        self.ratio = np.zeros(len(texts.fixed))
        self.spread = SPREAD
        sizes = range(1, SHAPES.max() + 1)
        self.logs = [
            {size: np.log(np.maximum(spans(side.characters, size), 1)) for size in sizes}
            for side in self.sides
        ]
        self.chance = [
            {size: _chance(side, size, logs[size]) for size in sizes}
            for side, logs in zip(self.sides, self.logs, strict=True)
        ]

    def guesses(self) -> list[float]:
        """Ratios to start from: that of the whole texts, and if one may be cut, of sentences."""
        whole = math.log(self.sides[1].characters[-1] / self.sides[0].characters[-1])
        single = math.log(self.means[1] / self.means[0])
        return list(np.linspace(whole, single, min(1 + int(abs(whole - single) / 0.15), 4)))

    def add_odds(self, scores: Floats, band: Band) -> None:
        i, j = band.rows, band.columns
        ratio = self.ratio[self.sides[0].part].astype(np.float32)
        for shape, (a, b) in enumerate(SHAPES[NULLS : len(scores)], NULLS):
            source, target = self.logs[0][a], self.logs[1][b]
            variance = self._variance(source, 0)[i] + self._variance(target, 1)[j]
            miss = np.square(target[j] - (source + ratio)[i]) / variance
            odds = _PEAK - np.log(variance) / 2 - (FREEDOM + 1) / 2 * np.log1p(miss / FREEDOM)
            scores[shape] += odds - (self.chance[0][a][i] + self.chance[1][b][j]) / 2

    def learn(self, path: Path) -> None:
        first, last, weights = path.pairs()
        source, target = (
            np.log(side.characters[last[:, k]] - side.characters[first[:, k]])
            for k, side in enumerate(self.sides)
        )
        part = self.sides[0].part[last[:, 0]]
        variance = self._variance(source, 0) + self._variance(target, 1)
        miss = target - source - self.ratio[part]
        typical = weights * (FREEDOM + 1) / (FREEDOM + miss**2 / variance)
        precision = typical * self.spread / variance
        common = self.ratio.mean()
        common += (precision * (target - source - common)).sum() / (precision.sum() + 1)
        own = totals(part, precision * (target - source - common), len(self.ratio))
        self.ratio = common + own / (totals(part, precision, len(self.ratio)) + INERTIA)
        self.spread = float(
            ((precision * miss**2).sum() + INERTIA * SPREAD) / (weights.sum() + INERTIA)
        )

    def _variance(self, logs: Floats, side: int) -> Floats:
        """One side's half. The ratio of short texts varies more than that of long ones."""
        return self.spread / 2 * (FLOOR + (1 - FLOOR) * float(self.means[side]) * np.exp(-logs))


def _chance(side: Side, size: int, logs: Floats) -> Floats:
    """The log density of the log length of `size` unrelated sentences, as a gamma distribution."""
    lengths = np.diff(side.characters)
    mean = float(lengths.mean())
    skew = (side.count * (math.log(mean) - np.log(lengths).mean()) + INERTIA * 0.25) / (
        side.count + INERTIA
    )
    # The usual approximation of the most likely shape.
    form = float((3 - skew + math.sqrt((skew - 3) ** 2 + 24 * skew)) / (12 * skew))
    scaled = logs + math.log(form / mean)
    density = size * form * scaled - np.exp(scaled) - math.lgamma(size * form)
    # No length is so odd that it proves a link on its own.
    return np.asarray(np.logaddexp(density, -7))
