"""Finds a pair's row by reading the one table that can hold it."""

from bisect import bisect_right
from collections.abc import Sequence

import polars as pl

from corpora.index import rows
from corpora.index.paging import Row, Rows
from corpora.index.snapshot import Table
from corpora.store.pairs import PairId
from corpora.versions import Version


def place_of(tables: Sequence[Table], pair: PairId, condition: pl.Expr) -> int | None:
    """The 0-based position of the first row near `pair` that meets the condition."""
    number = bisect_right(tables, pair.key, key=lambda table: table.shard.first) - 1
    if number < 0 or not len(places := Rows([tables[number]], condition).places):
        return None
    return sum(table.rows for table in tables[:number]) + places[0]


def row_of(version: Version, pair: PairId, langs: Sequence[str] = ()) -> Row | None:
    """The pair as the parallel view shows it in `langs`, or else in its own languages."""
    own = [lang for lang in (pair.source_lang, pair.target_lang) if lang]
    for shown in (langs[:2], own):
        tables = version.snapshot.tables(shown)
        if (place := place_of(tables, pair, rows.PAIR_ID.eq(str(pair)))) is not None:
            return Rows(tables, beside=langs[2:])[place]
    return None
