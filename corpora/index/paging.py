"""Pages of rows, whose cost does not depend on where in the corpus they are."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, groupby
from typing import Any

import polars as pl

from corpora.index import rows
from corpora.index.snapshot import Table, scan
from language.text import clean

Row = dict[str, Any]


def containing(query: str) -> pl.Expr:
    """Rows that have `query` on either side, in any case."""
    pattern = "(?i)" + pl.escape_regex(clean(query))
    return pl.col("source").str.contains(pattern) | pl.col("target").str.contains(pattern)


class Rows:
    """The rows of some tables that meet a condition. Slice it, as Django's paginator does.

    Each row has the columns of `rows.SCHEMA`, its `id`, and its 1-based `position` among all rows.
    """

    def __init__(self, tables: Sequence[Table], condition: pl.Expr | None = None) -> None:
        self.tables = tables
        self.condition = condition
        self.starts = list(accumulate((table.rows for table in tables), initial=0))

    @cached_property
    def places(self) -> pl.Series | range:
        """The 0-based positions of the rows that meet the condition."""
        if self.condition is None:
            return range(self.starts[-1])
        hits = scan(self.tables).select(self.condition).collect(engine="streaming")
        return hits.to_series().arg_true()

    def __len__(self) -> int:
        return len(self.places)

    def __getitem__(self, span: slice) -> list[Row]:
        start, stop, _ = span.indices(len(self))
        return self.take(self.places[start:stop])

    def take(self, places: Iterable[int]) -> list[Row]:
        """Read the rows at these 0-based positions, from only the files that hold them."""
        found: list[Row] = []
        for number, run in groupby(places, key=lambda at: bisect_right(self.starts, at) - 1):
            wanted = pl.Series("position", list(run), pl.Int64)
            table = self.tables[number].scan().collect()
            page = table[wanted - self.starts[number]].with_columns(rows.PAIR_ID, wanted + 1)
            found += page.to_dicts()
        return found
