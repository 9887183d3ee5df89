"""Pages of rows, whose cost does not depend on where in the corpus they are."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, groupby
from typing import Any, overload

import polars as pl

from corpora.index import rows
from corpora.index.snapshot import Table, scan
from language.text import clean

Row = dict[str, Any]


def containing(query: str) -> pl.Expr:
    """Rows that have `query` on either side, in any case."""
    pattern = "(?i)" + pl.escape_regex(clean(query))
    return pl.col("source").str.contains(pattern) | pl.col("target").str.contains(pattern)


class Rows(Sequence[Row]):
    """The rows of some tables that meet a condition. Slice it, as Django's paginator does.

    Each row has the columns of `rows.SCHEMA`, its `id`, and its 1-based `position` among all rows.
    `beside` lists the source's translations into the further languages that were asked for.
    """

    def __init__(
        self, tables: Sequence[Table], condition: pl.Expr | None = None, beside: Sequence[str] = ()
    ) -> None:
        self.tables = tables
        self.beside = beside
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

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        if isinstance(index, int):
            return self.take([self.places[index]])[0]
        start, stop, _ = index.indices(len(self))
        return self.take(self.places[start : max(start, stop)])

    def take(self, places: Iterable[int]) -> list[Row]:
        """Read the rows at these 0-based positions, from only the files that hold them."""
        found: list[Row] = []
        for number, run in groupby(places, key=lambda at: bisect_right(self.starts, at) - 1):
            table, wanted = self.tables[number], pl.Series("position", list(run), pl.Int64)
            whole = table.scan().collect()
            page = whole[wanted - self.starts[number]].with_columns(rows.PAIR_ID, wanted + 1)
            further = [_translations(table, page, lang) for lang in self.beside]
            for row, *texts in zip(page.to_dicts(), *further, strict=True):
                found.append(row | {"beside": list(zip(self.beside, texts, strict=True))})
        return found


def _translations(table: Table, page: pl.DataFrame, lang: str) -> list[str]:
    """For each row, whatever in `lang` is linked to any of its source sentences."""
    sentence = ["document", "part", "source_lang", "source_ids"]
    sources = page["source_lang"].unique()
    others = (table.snapshot.table(table.shard, [source, lang]) for source in sources)

    def by_sentence(frame: pl.LazyFrame) -> pl.LazyFrame:
        return frame.with_columns(pl.col("source_ids").str.split(" ")).explode("source_ids")

    linked = (
        by_sentence(page.lazy().select("position", *sentence))
        .join(by_sentence(scan(list(filter(None, others)))), sentence, maintain_order="left_right")
        .unique(["position", "target_ids"], maintain_order=True)
        .group_by("position")
        .agg(pl.col("target").str.join(" "))
    )
    texts = dict(linked.collect().iter_rows())
    return [texts.get(position, "") for position in page["position"]]
