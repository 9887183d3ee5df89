"""From a score for every possible link to the probability of each, and to the best path.

Scores are log odds, in an array with a row for each shape and a column for each cell of a band:
the score of the link of that shape which ends in that cell.
"""

import math
from typing import NamedTuple

import numpy as np

from alignment.engine.arrays import Floats, Ints, compiled, totals
from alignment.engine.band import Band

# How many source and target sentences a link has. Every search starts with the two null links.
SHAPES = np.array(
    [
        *[(1, 0), (0, 1), (1, 1), (1, 2), (2, 1), (2, 2), (1, 3), (3, 1), (1, 4), (4, 1)],
        *[(2, 3), (3, 2), (3, 3), (1, 5), (5, 1), (2, 4), (4, 2), (1, 6), (6, 1)],
    ]
)
NULLS = 2
IMPOSSIBLE = -1e30
# A link is worth having if it is likelier than this; without a toll, more links always win.
TOLL = 0.3


class Path(NamedTuple):
    """Link `k` leads from cell `points[k]` to cell `points[k + 1]`."""

    points: Ints
    certainty: Floats

    def pairs(self) -> tuple[Ints, Ints, Floats]:
        """The first cell, last cell and certainty of the links that have two sides."""
        both = np.diff(self.points, axis=0).all(axis=1)
        return self.points[:-1][both], self.points[1:][both], self.certainty[both]


class Lattice:
    def __init__(self, band: Band, scores: Floats, gap: float) -> None:
        """`gap` is the score of a null link after its like. `scores` becomes the probabilities."""
        self.band, self.shapes = band, SHAPES[: len(scores)]
        layout = (band.low, band.high, band.starts, self.shapes)
        ahead = np.full((band.size, 3), IMPOSSIBLE)
        _forward(*layout, scores, gap, ahead)
        flow = np.zeros((band.size, 3), np.float32)
        _backward(*layout, scores, gap, ahead, flow)
        # The chance that the path passes each cell. These are a search's largest arrays.
        self.passed = flow[:, 0] + flow[:, 1] + flow[:, NULLS]
        del flow
        # The log odds of all paths to each cell, against the texts being unrelated.
        self.odds = ahead[:, NULLS].copy()
        del ahead
        self.probability = scores
        # A sentence without a partner is one link, wherever the path passes it.
        for shape, sentence in enumerate((band.rows, band.columns)):
            alone = totals(sentence, np.maximum(scores[shape], 0), 0).astype(np.float32)
            scores[shape] = np.where(scores[shape] < 0, IMPOSSIBLE, alone[sentence])

    def best_path(self) -> Path:
        """The path with the most right links to be expected, less a toll for each link."""
        return self.judge(best_points(self.band, self.probability, TOLL))

    def judge(self, points: Ints) -> Path:
        """Any path, with the probability of each of its links."""
        i, j = points[1:].T
        sizes = np.diff(points, axis=0)
        certainty = np.zeros(len(sizes))
        inside = self.band.holds(i, j)
        for shape, size in enumerate(self.shapes):
            found = inside & (sizes == size).all(axis=1)
            certainty[found] = self.probability[shape, self.band.cell(i[found], j[found])]
        return Path(points, certainty.clip(0, 1))


def best_points(band: Band, gains: Floats, toll: float = 0.0) -> Ints:
    """The cells of the path whose links have the highest sum of gains, less a toll for each."""
    steps = np.zeros(band.size, np.int8)
    points = np.zeros((len(band.low) + band.high[-1], 2), np.int64)
    layout = band.low, band.high, band.starts, SHAPES[: len(gains)]
    count = _decode(*layout, gains, toll, np.zeros(band.size), steps, points)
    return points[:count][::-1].copy()


@compiled
def _forward(
    low: Ints, high: Ints, starts: Ints, shapes: Ints, scores: Floats, gap: float, ahead: Floats
) -> None:
    """Sum the paths to each cell: those that end in either null link, and all of them."""
    ahead[0, NULLS] = 0.0
    for i in range(len(low)):
        for j in range(low[i] + (i == 0), high[i] + 1):
            cell = starts[i] + j - low[i]
            top, mass = IMPOSSIBLE, 1.0
            for shape in range(len(shapes)):
                row, column = i - shapes[shape, 0], j - shapes[shape, 1]
                if row < 0 or column < low[row] or column > high[row]:
                    continue
                before = starts[row] + column - low[row]
                value = ahead[before, NULLS] + scores[shape, cell]
                if shape < NULLS:
                    longer = ahead[before, shape] + gap
                    value = max(value, longer) + math.log1p(math.exp(-abs(value - longer)))
                    ahead[cell, shape] = value
                if value > top:
                    top, mass = value, mass * math.exp(top - value) + 1.0
                elif value > top - 16:
                    mass += math.exp(value - top)
            ahead[cell, NULLS] = top + math.log(mass)


@compiled
def _backward(
    low: Ints,
    high: Ints,
    starts: Ints,
    shapes: Ints,
    scores: Floats,
    gap: float,
    ahead: Floats,
    flow: Floats,
) -> None:
    """Share each cell's probability among the links into it.

    `flow` is the probability that leaves a cell by going on with either gap, and in any other way.
    """
    flow[len(flow) - 1, NULLS] = 1.0
    for i in range(len(low) - 1, -1, -1):
        for j in range(high[i], low[i] - 1, -1):
            cell = starts[i] + j - low[i]
            for shape in range(len(shapes)):
                row, column = i - shapes[shape, 0], j - shapes[shape, 1]
                score = scores[shape, cell]
                if row < 0 or column < low[row] or column > high[row] or score < IMPOSSIBLE / 10:
                    scores[shape, cell] = IMPOSSIBLE
                    continue
                before = starts[row] + column - low[row]
                share = 0.0
                if shape < NULLS:
                    share = flow[cell, NULLS] * math.exp(ahead[cell, shape] - ahead[cell, NULLS])
                    share += flow[cell, shape]
                    longer = share * math.exp(ahead[before, shape] + gap - ahead[cell, shape])
                    flow[before, shape] += longer
                    flow[before, NULLS] += share - longer
                elif flow[cell, NULLS] > 1e-9:
                    value = ahead[before, NULLS] + score
                    share = flow[cell, NULLS] * math.exp(value - ahead[cell, NULLS])
                    flow[before, NULLS] += share
                scores[shape, cell] = max(share, 0.0)


@compiled
def _decode(
    low: Ints,
    high: Ints,
    starts: Ints,
    shapes: Ints,
    gains: Floats,
    toll: float,
    best: Floats,
    steps: Ints,
    points: Ints,
) -> int:
    """Write the best path into `points`, from its end, and return how many they are."""
    for i in range(len(low)):
        for j in range(low[i] + (i == 0), high[i] + 1):
            cell = starts[i] + j - low[i]
            best[cell] = IMPOSSIBLE
            for shape in range(len(shapes)):
                row, column = i - shapes[shape, 0], j - shapes[shape, 1]
                if row < 0 or column < low[row] or column > high[row]:
                    continue
                gain = best[starts[row] + column - low[row]] + gains[shape, cell] - toll
                if gain > best[cell]:
                    best[cell], steps[cell] = gain, shape
    i, j, count = len(low) - 1, high[len(low) - 1], 0
    while i > 0 or j > 0:
        points[count, 0], points[count, 1] = i, j
        shape = steps[starts[i] + j - low[i]]
        i, j, count = i - shapes[shape, 0], j - shapes[shape, 1], count + 1
    return count + 1
