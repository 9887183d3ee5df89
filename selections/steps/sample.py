"""A random sample, by the recipe's seed."""

from typing import Self

import numpy as np
import polars as pl
from pydantic import Field, model_validator

from selections.engine import chance
from selections.engine.rows import Rows
from selections.steps.base import Filter


class Sample(Filter):
    size: int | None = Field(None, ge=1, title="Pairs")
    share: float | None = Field(None, gt=0, le=1, title="Or a share")

    title = "Random sample"
    summary = "Keeps a number or a share of the pairs, chosen at random."
    initial = {"size": 10_000}

    @model_validator(mode="after")
    def _one_amount(self) -> Self:
        if (self.size is None) == (self.share is None):
            raise ValueError("give either a size or a share")
        return self

    def score(self, rows: Rows) -> pl.DataFrame:
        count = self.size or round(len(rows) * (self.share or 0))
        passed_over = np.ones(len(rows), np.bool_)
        passed_over[chance.lowest(rows.draw("sample"), count)] = False
        return pl.DataFrame({"passed_over": passed_over})
