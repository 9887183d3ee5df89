"""Removal of repeated pairs. The first is kept."""

import numpy as np
import polars as pl
from pydantic import Field

from selections.engine.measures import EXACT, NEAR
from selections.engine.rows import Rows
from selections.steps.base import Filter, Side

WINDOW = 3
# Any odd number keeps (a, b) apart from (b, a).
_MIX = np.uint64(0x9E3779B97F4A7C15)


def _combined(hashes: list[pl.Series]) -> pl.Series:
    key = hashes[0].to_numpy()
    for other in hashes[1:]:
        key = key * _MIX + other.to_numpy()
    return pl.Series(key)


class Duplicates(Filter):
    side: Side = "both"
    near: bool = Field(default=False, title="Ignore case, digits and punctuation")

    title = "Duplicates"
    summary = "Keeps only the first of pairs that are equal, on both sides or on one."

    def keys(self, rows: Rows) -> pl.Series:
        sides = None if self.side == "both" else [self.side]
        return _combined(rows.read(NEAR if self.near else EXACT, sides).get_columns())

    def score(self, rows: Rows) -> pl.DataFrame:
        return (~self.keys(rows).is_first_distinct()).to_frame("repeated")


class Window(Duplicates):
    """CzEng 0.9, section 5: `a b c a b c b d b` becomes `a b c b d b`."""

    title = "Repeated passages"
    summary = "Removes three lines in a row that came before, and leaves single repeats in context."

    def score(self, rows: Rows) -> pl.DataFrame:
        keys = self.keys(rows)
        count = max(len(keys) - WINDOW + 1, 0)
        windows = _combined([keys.slice(offset, count) for offset in range(WINDOW)])
        seen = ~windows.is_first_distinct().to_numpy()
        repeated = np.zeros(len(keys), np.bool_)
        for offset in range(WINDOW):
            repeated[offset : offset + count] |= seen
        return pl.DataFrame({"repeated": repeated})
