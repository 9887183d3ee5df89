"""A stretch of one table of the index, as a recipe sees it: turned round and repaired."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Self

import polars as pl

from annotation.engine.stored import KEYS, MARKUP, with_markup
from corpora.index import shards
from corpora.index.rows import SCHEMA, SIDES, SWAP
from corpora.index.snapshot import Table
from selections.engine.measures import Measure, digest, repaired


@dataclass(frozen=True)
class Piece:
    table: Table
    # The key of the corpus among the plan's corpora.
    corpus: str
    start: int
    length: int
    # The file's source is the recipe's target.
    swapped: bool
    repairs: tuple[str, ...] = ()

    @property
    def whole(self) -> bool:
        return self.length == self.table.rows

    def with_repairs(self, names: Sequence[str]) -> Self:
        return replace(self, repairs=(*self.repairs, *names))

    def read(self, columns: Sequence[str]) -> pl.DataFrame:
        """The index's columns, and those of `MARKUP`."""
        if set(MARKUP) & set(columns):
            rows = self.read([name for name in dict.fromkeys([*KEYS, *columns]) if name in SCHEMA])
            return with_markup(self.table.snapshot, self.table.shard, rows).select(columns)
        stored = [SWAP.get(name, name) for name in columns] if self.swapped else columns
        frame = self._stored(stored).slice(self.start, self.length)
        return swap(frame) if self.swapped else frame

    def kept_at(self, measure: Measure) -> Path:
        """Where the measure is once it has been computed, a row for each row of the table."""
        name = f"{self.table.name}.{self._name(measure)}"
        return shards.table_path(self.table.snapshot.folder, self.table.shard, name)

    def measure(self, measure: Measure) -> Path:
        compute = self._amend if self.repairs and measure.textual else self._compute
        return self.table.feature(self._name(measure), partial(compute, measure))

    def _name(self, measure: Measure) -> str:
        turned = "-turned" if measure.directed and self.swapped else ""
        after = f"-after-{digest(self.repairs)}" if measure.textual and self.repairs else ""
        return measure.name + turned + after

    def _compute(self, measure: Measure, stored: pl.LazyFrame) -> pl.DataFrame:
        frame = stored.collect()
        if measure.directed and self.swapped:
            return swap(measure.compute(swap(frame)))
        return measure.compute(frame)

    def _amend(self, measure: Measure, _: pl.LazyFrame) -> pl.DataFrame:
        """A repair changes few rows, so only those are measured again."""
        before = replace(self, repairs=self.repairs[:-1])
        found = _read(before.measure(measure))
        places = _read(before.measure(repaired(self.repairs[-1])))["changed"].arg_true()
        if places.is_empty():
            return found
        again = self._compute(measure, self._stored(list(SCHEMA))[places].lazy())
        order = pl.int_range(len(found), eager=True)
        order.scatter(places, pl.int_range(len(found), len(found) + len(again), eager=True))
        return pl.concat([found, again.select(found.columns)])[order]

    def _stored(self, columns: Sequence[str]) -> pl.DataFrame:
        frame = _read(self.table.path, columns)
        if sides := [side for side in SIDES if side in columns]:
            for count, name in enumerate(self.repairs):
                before = replace(self, repairs=self.repairs[:count])
                changes = _read(before.measure(repaired(name)), sides)
                frame = frame.with_columns(changes[side].fill_null(frame[side]) for side in sides)
        return frame


def swap(frame: pl.DataFrame) -> pl.DataFrame:
    return frame.rename(SWAP, strict=False)


def _read(path: Path, columns: Sequence[str] | None = None) -> pl.DataFrame:
    frame = pl.scan_parquet(path, glob=False, hive_partitioning=False)
    return (frame.select(columns) if columns else frame).collect()
