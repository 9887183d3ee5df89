"""The cells that a search visits. Cell (i, j) lies after i source and j target sentences."""

from functools import cached_property
from typing import Self

import numpy as np

from alignment.engine.arrays import Flags, Ints, offsets, ranges


class Band:
    """Row `i` holds the columns from `low[i]` to `high[i]`, both included; neither ever falls."""

    def __init__(self, low: Ints, high: Ints) -> None:
        self.low, self.high = low, high
        self.starts = offsets(high - low + 1)
        self.size = int(self.starts[-1])

    @classmethod
    def along(cls, points: Ints, radius: int = 0) -> Self:
        """The boxes between the consecutive cells of a path from (0, 0), widened on every side."""
        i, j = points.T
        rows = np.arange(i[-1] + 1)
        before = np.maximum(np.searchsorted(i, rows - radius, "left") - 1, 0)
        after = np.minimum(np.searchsorted(i, rows + radius, "right"), len(i) - 1)
        return cls(np.maximum(j[before] - radius, 0), np.minimum(j[after] + radius, j[-1]))

    def __and__(self, other: "Band") -> "Band":
        return Band(np.maximum(self.low, other.low), np.minimum(self.high, other.high))

    @cached_property
    def rows(self) -> Ints:
        return np.repeat(np.arange(len(self.low)), np.diff(self.starts))

    @cached_property
    def columns(self) -> Ints:
        return ranges(self.low, np.diff(self.starts))

    def cell(self, i: Ints, j: Ints) -> Ints:
        return self.starts[i] + j - self.low[i]

    def holds(self, i: Ints, j: Ints) -> Flags:
        return (self.low[i] <= j) & (j <= self.high[i])

    def transposed(self) -> "Band":
        columns = np.arange(self.high[-1] + 1)
        first = np.searchsorted(self.high, columns, "left")
        return Band(first, np.searchsorted(self.low, columns, "right") - 1)
