"""Filters on what the aligner and the editors have said of a link."""

from typing import Annotated, Literal

import polars as pl
from pydantic import Field

from corpora.index.rows import SIDES
from selections.engine.measures import Measure, column
from selections.engine.rows import Rows
from selections.steps.base import SHARE, Filter, Scale
from selections.steps.provenance import Listed

LinkType = Annotated[str, Field(pattern=r"^[0-9]+-[0-9]+$")]
SENTENCES = Measure(
    "sentences",
    lambda frame: frame.select(
        pl.col(f"{side}_ids").str.count_matches(r"\S+").alias(side) for side in SIDES
    ),
    0.6,
    textual=False,
)


class LinkTypes(Filter):
    keep: list[LinkType] = Field(["1-1"], min_length=1, max_length=100, title="Keep")

    title = "Link type"
    summary = "Keeps links by how many sentences they join, such as 1-1 or 2-1."
    bilingual = True

    def score(self, rows: Rows) -> pl.DataFrame:
        return rows.read(SENTENCES).select(pl.concat_str(pl.all(), separator="-"))

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score.is_in(self.keep)


class Certainty(Filter):
    min: float = Field(0.5, ge=0, le=1, title="At least")
    missing: Literal["keep", "remove"] = Field("keep", title="Pairs without one")

    title = "Certainty"
    summary = "Removes links that the aligner was unsure of."
    axis = "certainty of the link"
    bilingual = True

    def score(self, rows: Rows) -> pl.DataFrame:
        return rows.read(column(self.filter), [self.filter])

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return (score >= self.min).fill_null(self.missing == "keep")

    def scale(self) -> Scale:
        return SHARE


class Rating(Certainty):
    min: float = Field(3, ge=1, le=5, title="At least")

    title = "Rating"
    summary = "Removes pairs that editors rated low."
    axis = "rating"

    def scale(self) -> Scale:
        return Scale(1, 5, 20, 1)


class Banned(Filter):
    title = "Banned pairs"
    summary = "Removes pairs that an editor has banned."
    bilingual = True

    def score(self, rows: Rows) -> pl.DataFrame:
        return rows.read(column(self.filter), [self.filter])


class Approved(Banned):
    title = "Approved pairs"
    summary = "Keeps only pairs that an editor has approved."

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score


class Label(Listed):
    title = "Labels"
    summary = "Chooses by the label that an editor gave. Pairs without one have “none”."
    initial = {"keep": ["none"]}
    bilingual = True
