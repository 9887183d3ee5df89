"""Filters on what a sentence is made of."""

import re
from functools import cache

import polars as pl
from langcodes import Language
from pydantic import Field

from selections.engine.measures import Measure, each_column, each_language, each_side, each_text
from selections.engine.scanning import letter_count
from selections.steps.base import SHARE, Scale, SideFilter

# Writing systems that are several scripts, or whose code Unicode does not use.
_SCRIPTS = {
    "Jpan": r"\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}",
    "Kore": r"\p{sc=Hangul}\p{sc=Han}",
    "Hans": r"\p{sc=Han}",
    "Hant": r"\p{sc=Han}",
    # Arabic vowel signs are letters by Unicode's rules, but belong to no one script.
    "Arab": r"\p{scx=Arabic}",
    "Aran": r"\p{scx=Arabic}",
}
_RUN = re.compile(r"(\D)\1\1+")
MOST_REPETITIONS = 10


def _share_of_letters(texts: pl.Series) -> pl.Series:
    return (letter_count(texts) / texts.str.len_chars()).fill_nan(1)


@cache
def _script_of(lang: str) -> str:
    """The inside of a character class. Any letter passes where the script is not known."""
    script = Language.get(lang).maximize().script or ""
    letters = _SCRIPTS.get(script, rf"\p{{sc={script}}}")
    known = pl.Series([""]).str.contains(f"[{letters}]", strict=False).item() is not None
    return letters if known else r"\p{Alphabetic}"


def _share_in_script(text: pl.Expr, lang: str) -> pl.Expr:
    letters = text.str.len_chars() - text.str.count_matches(r"\P{Alphabetic}")
    foreign = text.str.count_matches(rf"[\p{{Alphabetic}}--[{_script_of(lang)}]]")
    return ((letters - foreign) / letters).fill_nan(1)


def _longest_run(text: str) -> int:
    return max((found.end() - found.start() for found in _RUN.finditer(text)), default=0)


def _repetitions(text: str) -> int:
    """How often a stretch of 3 to 101 characters comes again in a row, if at least twice."""
    count = 1
    while count < MOST_REPETITIONS and re.search(rf"(\S.{{2,100}}?)(?: *\1){{{count + 1}}}", text):
        count += 1
    return count if count > 1 else 0


LETTERS = Measure("letters", each_column(_share_of_letters), 2)
SCRIPT = Measure("script", each_language(_share_in_script), 8)
MARKUP = Measure("markup", each_side(lambda text: text.str.contains("<[A-Za-z][^>]*>")), 0.6)
SUSPICIOUS = Measure(
    "suspicious", each_side(lambda text: text.str.contains(r"[\x{FFFD}\p{Co}\p{Cn}]")), 1
)
RUNS = Measure("runs", each_text(_longest_run, pl.UInt32), 12)
REPETITIONS = Measure("repetitions", each_text(_repetitions, pl.UInt8), 500)


class Letters(SideFilter):
    min: float = Field(0.75, ge=0, le=1, title="At least")

    title = "Share of letters"
    summary = "Removes text that is largely digits, symbols or code."
    axis = "letters ÷ all characters"
    initial = {"min": 0.5}

    def measure(self) -> Measure:
        return LETTERS

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score >= self.min

    def scale(self) -> Scale:
        return SHARE


class Script(Letters):
    min: float = Field(0.5, ge=0, le=1, title="At least")

    title = "Script"
    summary = "Removes text that is not in its language's script."
    axis = "letters in the script ÷ all letters"

    def measure(self) -> Measure:
        return SCRIPT


class Markup(SideFilter):
    title = "Markup"
    summary = "Removes text with HTML or XML tags."

    def measure(self) -> Measure:
        return MARKUP


class Suspicious(SideFilter):
    title = "Suspicious characters"
    summary = "Removes text with replacement marks, private-use or unassigned characters."

    def measure(self) -> Measure:
        return SUSPICIOUS


class Runs(SideFilter):
    max: int = Field(5, ge=3, le=10**9, title="Fewer than")

    title = "Repeated characters"
    summary = "Removes text with one character, other than a digit, many times in a row."
    axis = "longest run of one character"

    def measure(self) -> Measure:
        return RUNS

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score < self.max

    def scale(self) -> Scale:
        return Scale(0, 20, 20, 1)


class Repetition(Runs):
    max: int = Field(2, ge=2, le=MOST_REPETITIONS, title="Fewer than")

    title = "Repeated phrases"
    summary = "Removes text in which a word or phrase comes again and again."
    axis = "repetitions in a row"

    def measure(self) -> Measure:
        return REPETITIONS

    def scale(self) -> Scale:
        return Scale(0, MOST_REPETITIONS, MOST_REPETITIONS, 1, ticks=5)
