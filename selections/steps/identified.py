"""A filter on the language that a sentence is really in."""

from collections.abc import Callable

import polars as pl
import pycld2
from pydantic import Field

from corpora.index.rows import SIDES
from language import codes, identify
from selections.engine.measures import Compute, Measure
from selections.steps.base import SideFilter

EXPECTED, UNSURE = "expected", "unsure"


def _by_both_identifiers(text: str, lang: str) -> str:
    found = identify.identify(text) if identify.known(lang) else None
    return UNSURE if found is None else EXPECTED if identify.related(found, lang) else found


def _by_cld2(text: str, lang: str) -> str:
    try:
        _, code, percent, _ = pycld2.detect(text)[2][0]
    except pycld2.error:
        return UNSURE
    found = codes.parse(code) if percent and code != "un" else None
    return (
        UNSURE
        if found is None
        else EXPECTED
        if codes.matches(codes.primary(lang), found)
        else found
    )


def _each(judge: Callable[[str, str], str]) -> Compute:
    def side(frame: pl.DataFrame, name: str) -> pl.Series:
        texts = frame.select(name, f"{name}_lang").rows()
        return pl.Series(name, [judge(*row) if row[0] else UNSURE for row in texts], pl.String)

    return lambda frame: pl.DataFrame([side(frame, name) for name in SIDES])


LANGUAGE = Measure("language", _each(_by_both_identifiers), 120)
CLD2 = Measure("cld2", _each(_by_cld2), 50)


class IdentifiedLanguage(SideFilter):
    strict: bool = Field(False, title="Also remove what cannot be identified")

    title = "Language"
    summary = "Removes text in another language, and so pairs whose sides are swapped."

    def measure(self) -> Measure:
        return CLD2 if self.strict else LANGUAGE

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score.is_in([EXPECTED] if self.strict else [EXPECTED, UNSURE])

    def show(self, score: object) -> str:
        known = {EXPECTED: "as expected", UNSURE: "not identified"}
        return known.get(str(score)) or codes.name(str(score))
