"""Finds what somebody typed in a text, as it stands. Nothing is read as a pattern."""

import unicodedata
from collections.abc import Iterator

import regex

from language.words import UNSPACED_LETTERS

_UNSPACED = regex.compile(f"[{UNSPACED_LETTERS}]")


def folded(text: str) -> str:
    """In lower case, with every character in its place."""
    lower = text.lower()
    lower = lower if len(lower) == len(text) else "".join(char.lower()[0] for char in text)
    return lower.replace("ς", "σ")


def places(text: str, phrase: str, *, case: bool = False, whole: bool = True) -> Iterator[int]:
    within, wanted = (text, phrase) if case else (folded(text), folded(phrase))
    start = within.find(wanted) if wanted else -1
    while start >= 0:
        end = start + len(wanted)
        fits = not whole or not (_inside_word(text, start) or _inside_word(text, end))
        if fits:
            yield start
        start = within.find(wanted, end if fits else start + 1)


def replaced(text: str, old: str, new: str, *, case: bool, whole: bool) -> str:
    """Where case is ignored, a capital that the text has and `old` lacks is handed on."""
    pieces: list[str] = []
    end = 0
    for start in places(text, old, case=case, whole=whole):
        capital = text[start].isupper() and old[0].islower()
        pieces += text[end:start], new[:1].title() + new[1:] if capital else new
        end = start + len(old)
    return "".join([*pieces, text[end:]])


def _inside_word(text: str, place: int) -> bool:
    return 0 < place < len(text) and all(map(_is_spaced_letter, text[place - 1 : place + 1]))


def _is_spaced_letter(char: str) -> bool:
    return unicodedata.category(char)[0] in "LMN" and not _UNSPACED.match(char)
