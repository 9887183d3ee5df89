"""A person's own text as a setting. Recipes name it by its digest, and never show it."""

from typing import Annotated

import polars as pl
from pydantic import Field

from selections.engine.rows import Rows

DIGEST = r"^[0-9a-f]{64}$"
Text = Annotated[str, Field(pattern=DIGEST)]


def lines_of(rows: Rows, text: str) -> pl.DataFrame:
    return pl.DataFrame({"line": rows.setting.text(text).read_text("utf-8").splitlines()})
