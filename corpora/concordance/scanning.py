"""Scans tables in batches, keeping only the counts and the one page of rows that is wanted."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from corpora.concordance import patterns
from corpora.index import rows
from corpora.index.snapshot import Table

# A batch is sized to take about this long, so that a slow pattern cannot outrun the deadline.
BATCH_SECONDS = 0.5
FEWEST_ROWS = 20_000
MOST_ROWS = 500_000
MOST_FILES = 200
SHOWN = [name for name in rows.SCHEMA if name.startswith(("document", "part", *rows.SIDES))]


@dataclass
class Piece:
    """A table, which of its stored sides to search, and the number of its corpus."""

    table: Table
    sides: tuple[str, ...]
    corpus: int


@dataclass
class Scan:
    regex: str
    # The numbers of the hits to keep.
    wanted: range
    counts: Counter[int] = field(default_factory=Counter)
    kept: list[tuple[Piece, dict[str, Any]]] = field(default_factory=list)
    # The first piece that there was no time for.
    stopped_at: Piece | None = None

    def run(self, pieces: Iterable[Piece], seconds: float) -> None:
        deadline, size = time.monotonic() + seconds, FEWEST_ROWS
        waiting = iter(pieces)
        while batch := list(_take(waiting, size, deadline)):
            start = time.monotonic()
            self._search(batch)
            now = time.monotonic()
            if now > deadline:
                self.stopped_at = next(waiting, None)
                return
            rate = sum(piece.table.rows for piece in batch) / max(now - start, 1e-6)
            size = min(max(int(rate * BATCH_SECONDS), FEWEST_ROWS), MOST_ROWS)

    def spans(self) -> list[list[patterns.Span]]:
        """Where the source and then the target of each kept row match."""
        texts = [
            row[side] if side in piece.sides else ""
            for piece, row in self.kept
            for side in rows.SIDES
        ]
        return patterns.spans(self.regex, texts)

    def _search(self, batch: list[Piece]) -> None:
        before = self.counts.total()
        columns = SHOWN if before < self.wanted.stop else []
        hits = pl.concat(
            self._hits(batch, sides, columns) for sides in {piece.sides for piece in batch}
        )
        for number, count in enumerate(np.bincount(hits["piece"].to_numpy())):
            if count:
                self.counts[batch[number].corpus] += int(count)
        if columns and self.counts.total() > self.wanted.start:
            first = max(self.wanted.start - before, 0)
            page = hits.sort("piece", "row")[first : self.wanted.stop - before]
            self.kept += [(batch[row["piece"]], row) for row in page.to_dicts()]

    def _hits(self, batch: list[Piece], sides: tuple[str, ...], columns: list[str]) -> pl.DataFrame:
        numbers = [number for number, piece in enumerate(batch) if piece.sides == sides]
        tables = [batch[number].table for number in numbers]
        scan = pl.scan_parquet(
            [table.path for table in tables],
            schema=rows.SCHEMA,
            glob=False,
            hive_partitioning=False,
            row_index_name="row",
        )
        condition = pl.any_horizontal(pl.col(side).str.contains(self.regex) for side in sides)
        found = scan.filter(condition).select("row", *columns).collect(engine="streaming")
        ends = np.cumsum([table.rows for table in tables])
        places = np.searchsorted(ends, found["row"].to_numpy(), side="right")
        return found.with_columns(piece=pl.Series(np.array(numbers)[places]))


def _take(pieces: Iterator[Piece], size: int, deadline: float) -> Iterator[Piece]:
    for number, piece in enumerate(pieces, 1):
        size -= piece.table.rows
        # Asking for the path builds a missing file, which counts against the deadline too.
        piece.table.path  # noqa: B018
        yield piece
        if size <= 0 or number == MOST_FILES or time.monotonic() > deadline:
            return
