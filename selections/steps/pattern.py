"""A filter by regular expression. Polars' engine takes linear time, whatever the pattern."""

from typing import Literal

import polars as pl
from pydantic import Field, field_validator

from selections.engine.measures import Measure, digest, each_side
from selections.steps.base import SideFilter


class Pattern(SideFilter):
    pattern: str = Field(min_length=1, max_length=1000, title="Regular expression")
    matches: Literal["remove", "keep"] = Field("remove", title="Matches")

    title = "Pattern"
    summary = "Removes text that matches a regular expression, or keeps only that."
    initial = {"pattern": "(?i)lorem ipsum"}

    @field_validator("pattern")
    @classmethod
    def _compiles(cls, pattern: str) -> str:
        try:
            pl.Series([""]).str.contains(pattern)
        except pl.exceptions.PolarsError as error:
            causes = [line for line in str(error).splitlines() if line.startswith("error: ")]
            cause = causes[0].removeprefix("error: ") if causes else "it is too large"
            raise ValueError(f"not a valid pattern: {cause}") from None
        return pattern

    def measure(self) -> Measure:
        found = each_side(lambda text: text.str.contains(self.pattern))
        return Measure(f"pattern-{digest(self.pattern)}", found, 1)

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score if self.matches == "keep" else ~score
