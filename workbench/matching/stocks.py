"""Where a table of the index keeps its shelf."""

from functools import partial

import polars as pl

from corpora.index.snapshot import Table
from workbench.matching import shelf
from workbench.matching.search import Stock


def path_of(table: Table, *variant: str) -> str:
    """In the shard's folder, which is named by content: an edit costs one shelf."""
    name = ".".join([table.name, *variant, shelf.FORMAT])
    return f"{table.snapshot.folder}/shards/{table.shard.name}/{name}"


def of_table(table: Table, memory: int = 0) -> Stock:
    return Stock(memory, path_of(table, *["swapped"] * table.swapped), partial(_read, table))


def _read(table: Table) -> pl.DataFrame:
    return table.scan().select(shelf.COLUMNS).collect()
