"""Removal of whatever another selection or a test set also has."""

from typing import Self

import polars as pl
from pydantic import Field, model_validator

from selections.engine.measures import EXACT, NEAR
from selections.engine.rows import Rows
from selections.engine.scanning import letters_of
from selections.schema import Name, Part
from selections.steps.base import Filter
from selections.steps.uploaded import Text, lines_of


class Overlap(Filter):
    selection: Name | None = Field(None, title="Selection")
    version: int | None = Field(None, ge=1, lt=2**31, title="Version")
    part: Part = Field("all", title="Its part")
    text: Text | None = Field(None, title="Or a test set")
    near: bool = Field(True, title="Ignore case, digits and punctuation")

    title = "Overlap"
    summary = "Removes pairs with a sentence that is in another selection or in a test set."

    @model_validator(mode="after")
    def _has_other(self) -> Self:
        if bool(self.selection) == bool(self.text):
            raise ValueError("name either a selection or an uploaded text")
        return self

    def score(self, rows: Rows) -> pl.DataFrame:
        measure = NEAR if self.near else EXACT
        if self.text:
            lines = lines_of(rows, self.text).to_series()
            others = (letters_of(lines) if self.near else lines).hash().to_frame()
        else:
            others = rows.setting.selected(f"{self.selection}@{self.version}", self.part).read(
                measure
            )
        known = pl.concat(others.get_columns()).implode()
        return rows.read(measure).select(pl.all().is_in(known))
