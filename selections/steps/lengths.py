"""Filters on how long sentences and words are."""

from collections.abc import Callable
from typing import Annotated, Literal, Self

import polars as pl
from pydantic import Field, model_validator

from corpora.index.rows import SIDES
from language import words
from selections.engine.measures import Compute, Measure, each_language, each_side
from selections.engine.rows import Rows
from selections.engine.scanning import word_lengths
from selections.steps.base import Filter, Scale, SideFilter, within

Unit = Annotated[Literal["words", "characters"], Field(title="Counted in")]


def _of_words(name: str, unspaced: Callable[[pl.Expr], pl.Expr]) -> Compute:
    """A column of `word_lengths`; in languages without spaces, a score of the list of words."""

    def side(frame: pl.DataFrame, side: str) -> pl.Series:
        found, langs = word_lengths(frame[side])[name], frame[f"{side}_lang"]
        if special := [lang for lang in langs.unique() if words.unspaced(lang)]:
            others = frame.select(unspaced(pl.col(side).str.extract_all(words.PATTERN)))
            return others.to_series().zip_with(langs.is_in(special), found)
        return found

    return lambda frame: pl.DataFrame({each: side(frame, each) for each in SIDES})


def _longest(found: pl.Expr) -> pl.Expr:
    return found.list.eval(pl.element().str.len_chars()).list.max().fill_null(0)


def _width(text: pl.Expr, lang: str) -> pl.Expr:
    """Characters, where a Han character says about as much as three letters, a kana as 1.5."""
    width = text.str.len_chars().cast(pl.Float32)
    if words.unspaced(lang):
        kana = text.str.count_matches(r"[\p{Hiragana}\p{Katakana}]")
        width += 2 * text.str.count_matches(r"\p{Han}") + kana / 2
    return width.cast(pl.Float32)


WORDS = Measure("words", _of_words("count", lambda found: found.list.len()), 2)
CHARACTERS = Measure("characters", each_side(lambda text: text.str.len_chars()), 0.5)
WIDTH = Measure("width", each_language(_width), 1)
LONGEST_WORD = Measure("longest-word", _of_words("longest", _longest), 2)


class Length(SideFilter):
    min: int | None = Field(None, ge=0, le=10**9, title="At least")
    max: int | None = Field(None, ge=0, le=10**9, title="At most")
    unit: Unit = "words"

    title = "Length"
    summary = "Removes what is too short or too long."
    axis = "length of a sentence"
    initial = {"min": 1, "max": 100}

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError(f"min ({self.min}) is above max ({self.max})")
        return self

    def measure(self) -> Measure:
        return WORDS if self.unit == "words" else CHARACTERS

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return within(score, self.min, self.max)

    def scale(self) -> Scale:
        return Scale(0, 120, 60, 1) if self.unit == "words" else Scale(0, 600, 60, 1)


class Ratio(Filter):
    max: float = Field(3, ge=1, title="Less than")
    unit: Unit = "words"

    title = "Length ratio"
    summary = "Removes pairs with one side much longer than the other."
    axis = "longer side ÷ shorter side"
    bilingual = True

    def score(self, rows: Rows) -> pl.DataFrame:
        lengths = rows.read(WORDS if self.unit == "words" else WIDTH).cast(pl.Float64)
        return lengths.select(ratio=pl.max_horizontal(pl.all()) / pl.min_horizontal(pl.all()))

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score < self.max

    def scale(self) -> Scale:
        return Scale(1, 6, 50, 0.1, ticks=5)


class LongWords(SideFilter):
    max: int = Field(40, ge=1, le=10**9, title="Shorter than")

    title = "Long words"
    summary = "Removes text with an overlong word, such as a path or words run together."
    axis = "characters in the longest word"

    def measure(self) -> Measure:
        return LONGEST_WORD

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score < self.max

    def scale(self) -> Scale:
        return Scale(0, 60, 60, 1)
