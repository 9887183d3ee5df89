"""How the scores of the pairs that reach a step are distributed."""

import numpy as np
import polars as pl
from pydantic import BaseModel

from selections.steps.base import Filter, Scale

COMMONEST = 8


class Bar(BaseModel):
    # A value, for scores that are not numbers.
    label: str = ""
    kept: int
    removed: int


class Chart(BaseModel):
    """With a scale, bars of equal width; the outer ones also hold all that lies beyond it."""

    bars: list[Bar]
    scale: Scale | None = None


def chart(step: Filter, scores: pl.DataFrame) -> Chart | None:
    """Where each side has its own score, both count."""
    pooled = pl.concat(scores.get_columns()).alias("score").to_frame()
    if scale := step.scale():
        return _histogram(step, pooled.drop_nulls(), scale)
    if pooled["score"].dtype != pl.String:
        return None
    counted = pooled.group_by("score").len().sort("len", "score", descending=[True, False])
    judged = counted.head(COMMONEST).with_columns(kept=step.verdict(pl.col("score")))
    return Chart(
        bars=[
            Bar(label=step.show(value), kept=count * kept, removed=count * (not kept))
            for value, count, kept in judged.rows()
        ]
    )


def _histogram(step: Filter, pooled: pl.DataFrame, scale: Scale) -> Chart:
    score = pl.col("score")
    # The small addition keeps a score on an edge, such as 0.3, from falling into the bar below.
    place = (score.cast(pl.Float64) - scale.low) * (scale.bars / (scale.high - scale.low)) + 1e-9
    code = place.clip(0, scale.bars - 1).cast(pl.Int32) * 2 + step.verdict(score)
    counts = np.bincount(pooled.select(code).to_series().to_numpy(), minlength=2 * scale.bars)
    bars = [Bar(kept=kept, removed=removed) for removed, kept in counts.reshape(-1, 2).tolist()]
    return Chart(bars=bars, scale=scale)
