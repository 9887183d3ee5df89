"""The table's cells and the chart's bars."""

from collections.abc import Sequence
from typing import NamedTuple

from workbench.evaluation.results import LABELS, Result, higher_is_better
from workbench.scoring.significance import Estimate

ROW = 46


class Cell(NamedTuple):
    estimate: Estimate
    best: bool
    # Whether it beats the baseline, which matters only where the estimate is significant.
    better: bool


class Bar(NamedTuple):
    """Lengths are percentages of the chart's width, and `top` is in pixels."""

    name: str
    estimate: Estimate
    top: int
    length: float
    low: float
    high: float


class Panel(NamedTuple):
    label: str
    higher_is_better: bool
    bars: list[Bar]
    height: int


def cells(results: Sequence[Result]) -> list[tuple[Result, list[Cell]]]:
    def cell(result: Result, metric: str) -> Cell:
        sign = 1 if higher_is_better(metric) else -1
        own, *all_ = (sign * one.estimates[metric].score for one in (result, *results))
        return Cell(result.estimates[metric], len(all_) > 1 and own == max(all_), own > all_[0])

    return [(result, [cell(result, metric) for metric in result.estimates]) for result in results]


def panels(results: Sequence[Result]) -> list[Panel]:
    """A panel a metric, each on its own scale from zero."""
    found = []
    for metric in results[0].estimates if results else ():
        estimates = [result.estimates[metric] for result in results]
        scale = 99 / (max(max(one.high, one.score) for one in estimates) or 1)
        bars = [
            Bar(result.name, one, row * ROW, one.score * scale, one.low * scale, one.high * scale)
            for row, (result, one) in enumerate(zip(results, estimates, strict=True))
        ]
        found.append(Panel(LABELS[metric], higher_is_better(metric), bars, len(bars) * ROW))
    return found
