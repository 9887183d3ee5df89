"""Filters on where a pair comes from."""

import datetime
from typing import Annotated, Literal, Self

import polars as pl
from pydantic import Field, model_validator

from selections.engine.measures import column
from selections.engine.rows import Rows
from selections.steps.base import Filter, within

Values = Annotated[list[Annotated[str, Field(max_length=200)]], Field(max_length=100)]


class Listed(Filter):
    """Chooses by the column of the index that the filter is named after, in any letter case."""

    keep: Values = Field([], title="Keep only")
    remove: Values = Field([], title="Remove")

    def score(self, rows: Rows) -> pl.DataFrame:
        return rows.read(column(self.filter), [self.filter]).fill_null("none")

    def keeps(self, score: pl.Expr) -> pl.Expr:
        def among(values: list[str]) -> pl.Expr:
            return score.str.to_lowercase().is_in([value.lower() for value in values])

        return among(self.keep) & ~among(self.remove) if self.keep else ~among(self.remove)


class Origin(Listed):
    title = "Origin"
    summary = "Chooses among human, post-edited, machine and unknown translations."
    initial = {"remove": ["machine"]}


class Domain(Listed):
    title = "Domain"
    summary = "Chooses by the domain that a document was uploaded with."


class Licence(Listed):
    title = "Licence"
    summary = "Chooses by the licence that a document was uploaded with."
    initial = {"remove": ["proprietary"]}


class Date(Filter):
    min: datetime.date | None = Field(None, title="From")
    max: datetime.date | None = Field(None, title="Until")
    missing: Literal["keep", "remove"] = Field("keep", title="Pairs without one")

    title = "Date"
    summary = "Chooses by when a unit was last changed, or else by the date of its document."

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.min and self.max and self.min > self.max:
            raise ValueError(f"min ({self.min}) is after max ({self.max})")
        return self

    def score(self, rows: Rows) -> pl.DataFrame:
        return rows.read(column("date"), ["date"])

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return within(score, self.min, self.max).fill_null(self.missing == "keep")
