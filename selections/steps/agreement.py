"""Filters that compare the two sides of a pair."""

from difflib import SequenceMatcher
from functools import lru_cache
from unicodedata import decimal

import numpy as np
import polars as pl
from pydantic import Field
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from corpora.index.rows import SIDES
from language import codes, words
from selections.engine.measures import EXACT, Compute, Measure, each_language, each_side
from selections.engine.rows import Rows
from selections.engine.scanning import digits_of
from selections.steps.base import SHARE, Filter, Scale

SOURCE, TARGET = pl.col("source"), pl.col("target")
# Comparing takes the square of the length, so only this much of an overlong text is compared.
LONGEST = 5000
_URL = r"(?i:https?://|www\.)[!#-&*-;=?-Z_a-z~]*[A-Za-z0-9/]|[A-Za-z0-9._+-]+@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+"
_PLACEHOLDER = (
    r"%%|%(?:[0-9]+\$|\(\w+\))?[-+#0]?[0-9*]*(?:\.[0-9*]+)?(?:hh?|ll?|z)?[sdiufgxXcp@]|%[0-9]"
    r"|\$?\{\{? ?[A-Za-z0-9_.]*(?::[^{}\s]*)? ?\}\}?"
)
_ENDINGS = {"?": "?？؟;፧", "!": "!！", ":": ":：", ".": ".。．｡…।॥۔։።។။"}


def _similarity(frame: pl.DataFrame) -> pl.DataFrame:
    texts = (frame[side].str.head(LONGEST).to_list() for side in SIDES)
    found = process.cpdist(*texts, scorer=Levenshtein.normalized_similarity, dtype=np.float64)
    return pl.DataFrame({"score": found})


@lru_cache(maxsize=2**14)
def _digits_alike(source: str, target: str) -> float:
    digits = (
        [value for digit in side if (value := decimal(digit, 0))] for side in (source, target)
    )
    first, second = digits
    if not first or not second:
        return float(first == second)
    return SequenceMatcher(None, first, second).ratio()


def _numbers(frame: pl.DataFrame) -> pl.DataFrame:
    digits = pl.DataFrame({side: digits_of(frame[side]).str.head(LONGEST) for side in SIDES})
    places = (digits["source"] != digits["target"]).arg_true()
    scores = np.ones(len(frame))
    scores[places.to_numpy()] = [_digits_alike(*pair) for pair in digits[places].rows()]
    return pl.DataFrame({"score": scores})


def _sentence_marks(text: pl.Expr, lang: str) -> pl.Expr:
    return text.str.count_matches("[.?!…。？！]" if words.unspaced(lang) else "[.?!…]")


def _ending(text: pl.Expr, lang: str) -> pl.Expr:
    """The kind of the last mark, before any closing quotes; null where a language writes none."""
    if codes.primary(lang) in ("th", "lo", "bo", "dz"):
        return pl.when(text.is_null()).then(text)
    last = text.str.strip_chars_end("\"'’‘”“»«›‹)]）」』 \u00a0\u202f").str.tail(1)
    kinds = {mark: kind for kind, marks in _ENDINGS.items() for mark in marks}
    # A semicolon is the Greek question mark.
    kinds[";"] = "?" if codes.primary(lang) == "el" else ""
    return last.replace_strict(kinds, default="", return_dtype=pl.String)


def _tokens(text: pl.Expr) -> pl.Expr:
    """Translators may reorder placeholders and number them: `%2$s` stands for `%s`."""
    found = text.str.extract_all(f"{_URL}|{_PLACEHOLDER}")
    return found.list.eval(pl.element().str.replace(r"^%[0-9]+\$", "%")).list.sort()


def _differing(sides: Compute) -> Compute:
    return lambda frame: sides(frame).select(score=(SOURCE != TARGET).fill_null(False))


SIMILARITY = Measure("similarity", _similarity, 6)
NUMBERS = Measure("numbers", _numbers, 3, directed=True)
SENTENCE_MARKS = Measure("sentence-marks", each_language(_sentence_marks), 1)
ENDINGS = Measure("endings", _differing(each_language(_ending)), 1)
PLACEHOLDERS = Measure("placeholders", _differing(each_side(_tokens)), 3)


class Comparison(Filter):
    bilingual = True


class Identical(Comparison):
    title = "Identical sides"
    summary = "Removes pairs that were left untranslated."

    def score(self, rows: Rows) -> pl.DataFrame:
        return rows.read(EXACT).select(SOURCE == TARGET)


class Similar(Comparison):
    max: float = Field(0.9, ge=0, le=1, title="Less than")

    title = "Near-identical sides"
    summary = "Removes pairs whose sides differ in only a few characters."
    axis = "similarity of the sides"

    def score(self, rows: Rows) -> pl.DataFrame:
        return rows.read(SIMILARITY, ["score"])

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score < self.max

    def scale(self) -> Scale:
        return SHARE


class Numbers(Comparison):
    min: float = Field(0.5, ge=0, le=1, title="At least")

    title = "Numbers"
    summary = "Removes pairs whose digits disagree. Zeros do not count."
    axis = "agreement of the digits"

    def score(self, rows: Rows) -> pl.DataFrame:
        return rows.read(NUMBERS, ["score"])

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score >= self.min

    def scale(self) -> Scale:
        return SHARE


class Punctuation(Comparison):
    min: float = Field(-2, le=0, title="At least")

    title = "Sentence marks"
    summary = "Removes pairs with many, or unequally many, full stops and other sentence marks."
    axis = "0 is one mark or none on both sides"

    def score(self, rows: Rows) -> pl.DataFrame:
        """Vázquez, Sulubacak and Tiedemann (2019)."""
        marks = rows.read(SENTENCE_MARKS).cast(pl.Int32)
        penalty = (SOURCE - TARGET).abs() + (SOURCE - 1).clip(0) + (TARGET - 1).clip(0)
        return marks.select(-(penalty + 1).log())

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score >= self.min

    def scale(self) -> Scale:
        return Scale(-4, 0, 40, 0.1)


class Ending(Comparison):
    title = "Final punctuation"
    summary = "Removes pairs that end differently, such as a question and a statement."

    def score(self, rows: Rows) -> pl.DataFrame:
        return rows.read(ENDINGS, ["score"])


class Placeholders(Comparison):
    title = "URLs and placeholders"
    summary = "Removes pairs whose addresses or variables, such as %s and {name}, disagree."

    def score(self, rows: Rows) -> pl.DataFrame:
        return rows.read(PLACEHOLDERS, ["score"])
