"""A filter on lemmas, tags and regions, with the queries of the concordance."""

from typing import Literal

import numpy as np
import polars as pl
from pydantic import Field, field_validator

from annotation.engine import matching, queries, stored
from corpora.index.rows import SWAP
from language.errors import BadInput
from selections.engine.pieces import Piece
from selections.engine.rows import Rows
from selections.steps.base import Filter

# Microseconds for one side of a pair: to search its words, and to index them first.
SEARCHING, INDEXING = 2, 200


class Annotated(Filter):
    query: str = Field(min_length=1, max_length=queries.LONGEST, title="Query")
    matches: Literal["keep", "remove"] = Field("keep", title="Matches")
    side: Literal["source", "target", "both"] = Field("source", title="Side")

    title = "Lemmas and tags"
    summary = (
        "Keeps text whose annotation matches a query, or removes it. Other text never matches."
    )
    initial = {"query": '[pos="VERB"]'}

    @field_validator("query")
    @classmethod
    def _parses(cls, query: str) -> str:
        try:
            queries.parse(query)
        except BadInput as error:
            raise ValueError(error.cause) from None
        return query

    def score(self, rows: Rows) -> pl.DataFrame:
        """It judges the text as it was annotated, before any repair."""
        query, work = queries.parse(self.query), rows.setting.work
        sides = rows.sides if self.side == "both" else [self.side]
        tasks = [(side, piece, places) for side in sides for piece, places in rows.by_piece()]
        for side, piece, _ in tasks:
            indexed = stored.words_path(piece.table, _stored(piece, side)).exists()
            work.spend(piece.table.rows * (SEARCHING if indexed else INDEXING))
        found = {side: [np.zeros(0, np.bool_)] for side in sides}
        for done, (side, piece, places) in enumerate(tasks):
            work.report(done / len(tasks))
            hits = matching.matches(query, stored.words_of(piece.table, _stored(piece, side)))
            found[side].append(np.isin(places + piece.start, hits[stored.ROW].to_numpy()))
        return pl.DataFrame({side: np.concatenate(own) for side, own in found.items()})

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score if self.matches == "keep" else ~score


def _stored(piece: Piece, side: str) -> str:
    return SWAP[side] if piece.swapped else side
