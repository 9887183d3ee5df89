"""Lets the concordance take queries over lemmas and tags."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, field

import polars as pl

from annotation.engine import matching, queries, stored
from corpora.concordance.patterns import Span
from corpora.concordance.scanning import SHOWN, Piece, Scan
from corpora.concordance.searching import Search
from corpora.index.rows import SIDES


def scan_for(search: Search, wanted: range) -> Scan | None:
    if search.pattern or not queries.is_query(search.q):
        return None
    return WordScan("", wanted, query=queries.parse(search.q))


@dataclass(kw_only=True)
class WordScan(Scan):
    query: queries.Query
    found: list[list[Span]] = field(default_factory=list)

    def run(self, pieces: Iterable[Piece], seconds: float) -> None:
        deadline = time.monotonic() + seconds
        for piece in pieces:
            if time.monotonic() > deadline:
                self.stopped_at = piece
                return
            annotated = stored.sentences_of(piece.table.snapshot, piece.table.shard)
            if annotated.select(pl.len()).collect().item():
                self._look_through(piece)

    def spans(self) -> list[list[Span]]:
        return self.found

    def _look_through(self, piece: Piece) -> None:
        sides = {
            side: matching.matches(self.query, stored.words_of(piece.table, side))
            for side in piece.sides
        }
        hits = pl.concat([found[stored.ROW] for found in sides.values()]).unique().sort()
        before = self.counts.total()
        if len(hits):
            self.counts[piece.corpus] += len(hits)
        page = hits[max(self.wanted.start - before, 0) : max(self.wanted.stop - before, 0)]
        if page.is_empty():
            return
        rows = pl.scan_parquet(piece.table.path, glob=False).select(SHOWN).collect()[page]
        for number, row in zip(page, rows.to_dicts(), strict=True):
            self.kept.append((piece, row))
            for side in SIDES:
                own = sides[side].filter(pl.col(stored.ROW) == number) if side in sides else None
                spans = [] if own is None else own.select(stored.START, stored.END).rows()
                self.found.append(matching.merged(spans))
