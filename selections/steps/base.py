"""What every step is. Its fields are its settings, from which the builder makes its form."""

from datetime import date
from typing import Annotated, Any, ClassVar, Literal, NamedTuple

import polars as pl
from pydantic import Field

from selections.engine.measures import Measure
from selections.engine.rows import Rows
from selections.schema import Model

Side = Annotated[Literal["both", "source", "target"], Field(title="Side")]


class Scale(NamedTuple):
    """The axis of a histogram, and the step by which a threshold moves on it."""

    low: float
    high: float
    bars: int
    step: float
    # The labels cut the axis into this many stretches.
    ticks: int = 4


SHARE = Scale(0, 1, 50, 0.01)


class Step(Model):
    filter: str
    enabled: bool = True

    title: ClassVar[str] = ""
    # One sentence on what it removes, for the builder.
    summary: ClassVar[str]
    # The settings that the builder starts with, where the defaults would do nothing.
    initial: ClassVar[dict[str, Any]] = {}
    # It compares the two sides, so it has no use for monolingual text.
    bilingual: ClassVar[bool] = False

    def needs_target(self) -> bool:
        return self.bilingual or getattr(self, "side", None) == "target"


class Filter(Step):
    """A score does not depend on thresholds; only the verdict does. Those are `min` and `max`."""

    # What the score is, for the axis of the histogram.
    axis: ClassVar[str] = ""

    def score(self, rows: Rows) -> pl.DataFrame:
        """One column, or one for each side. A pair is kept if all its scores pass."""
        raise NotImplementedError

    def keeps(self, score: pl.Expr) -> pl.Expr:
        """By default, the score says whether the pair is at fault."""
        return ~score

    def verdict(self, score: pl.Expr) -> pl.Expr:
        """A pair that has no score is kept, unless `keeps` says otherwise."""
        return self.keeps(score).fill_null(True)

    def scale(self) -> Scale | None:
        return None

    def show(self, score: object) -> str:
        """The score as it stands beside an example."""
        if isinstance(score, float):
            return f"{score + 0:.2f}"
        return "" if score is None or isinstance(score, bool) else str(score)


class SideFilter(Filter):
    """Judges each side on its own."""

    side: Side = "both"

    def measure(self) -> Measure:
        raise NotImplementedError

    def score(self, rows: Rows) -> pl.DataFrame:
        return rows.read(self.measure(), None if self.side == "both" else [self.side])


def within(score: pl.Expr, low: int | date | None, high: int | date | None) -> pl.Expr:
    """Both bounds count as inside, and None is no bound."""
    bounds = [] if low is None else [score >= low]
    bounds += [] if high is None else [score <= high]
    return pl.all_horizontal(bounds or [score == score])
