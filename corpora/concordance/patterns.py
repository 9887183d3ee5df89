"""What people search for, as patterns of Polars' engine, whose time is linear in the text."""

import unicodedata
from collections.abc import Sequence

import polars as pl

from language.errors import BadInput
from language.text import CONTROLS, clean

Span = tuple[int, int]
LONGEST = 300
# Finding every match can take quadratic time, so in a longer text only the first is marked.
MARKED_THROUGHOUT = 1000
# No stored text holds a control character.
_EDGE = "\x01"
# What a phrase also matches: Turkish pairs its cases otherwise, and French has spaces of its own.
_ALIKE = {"i": "[iİ]", "İ": "[iİ]", "I": "[iı]", "ı": "(?-i:[ıI])", " ": "[ \u00a0\u202f]"}


def of(query: str, *, pattern: bool = False) -> str:
    """The regular expression that finds `query` in any case."""
    text = unicodedata.normalize("NFC", CONTROLS.sub("", query)) if pattern else clean(query)
    if not text.strip():
        raise BadInput("there is nothing to search for")
    if len(text) > LONGEST:
        raise BadInput(f"a search is at most {LONGEST} characters long")
    if not pattern:
        return "(?i)" + "".join(_ALIKE.get(char) or pl.escape_regex(char) for char in text)
    regex = f"(?i){text}"
    try:
        matches_nothing = pl.Series([""]).str.contains(regex).item()
    except pl.exceptions.ComputeError as error:
        raise BadInput(f"the pattern is not valid: {_cause(error)}") from None
    if matches_nothing:
        raise BadInput("the pattern also matches where there is no text; use + in place of *")
    return regex


def _cause(error: Exception) -> str:
    lines = str(error).splitlines()
    causes = [line.removeprefix("error: ") for line in lines if line.startswith("error: ")]
    return causes[0] if causes else "it is too large; use smaller counts in {}"


def spans(regex: str, texts: Sequence[str]) -> list[list[Span]]:
    """Where each text matches, in characters."""
    marked: dict[str, str] = {}
    for whole in (True, False):
        some = [text for text in texts if (len(text) <= MARKED_THROUGHOUT) == whole]
        strings = pl.Series(some, dtype=pl.String).str
        replace = strings.replace_all if whole else strings.replace
        marked.update(zip(some, replace(regex, f"{_EDGE}${{0}}{_EDGE}"), strict=True))
    return [_between_edges(marked[text]) for text in texts]


def _between_edges(marked: str) -> list[Span]:
    found, at = [], 0
    for number, piece in enumerate(marked.split(_EDGE)):
        if number % 2 and piece:
            found.append((at, at + len(piece)))
        at += len(piece)
    return found
