"""A quick way to words, for any script, where text has no annotation."""

import re
import unicodedata

import regex

from formats.model import Annotation, Span
from language.words import PATTERN, UNSPACED_LETTERS

_LETTER = rf"[\p{{L}}\p{{M}}\p{{N}}\u200c\u200d--[{UNSPACED_LETTERS}]]"
# The `value` of `%(value)s` is no word, and would be its own best translation.
_PLACEHOLDER = r"%(?:\(\w{1,40}\)|\d\$)?[sdfr]|\{\w{0,40}\}"
PLACEHOLDERS = regex.compile(f"({_PLACEHOLDER})")
_WORD = regex.compile(
    rf"{_LETTER}+(?:[-'’]{_LETTER}+)*|[{UNSPACED_LETTERS}]+|{_PLACEHOLDER}|\S", regex.V1
)
_UNSPACED = re.compile(f"[{UNSPACED_LETTERS}]")
_STRETCH = re.compile(PATTERN)
_TORN = regex.compile(rf"[\p{{M}}\u200c\u200d{UNSPACED_LETTERS}]|{_PLACEHOLDER}")


def split(text: str) -> list[str]:
    words: list[str] = _WORD.findall(text)
    if text.isascii() or not _UNSPACED.search(text):
        return words
    return [
        p for word in words for p in (_STRETCH.findall(word) if _UNSPACED.match(word) else [word])
    ]


def annotate(text: str) -> Annotation:
    spans, end = [], 0
    for word in split(text):
        start = text.index(word, end)
        spans.append(Span(start, end := start + len(word), {}))
    return Annotation(spans)


def suit_moses(text: str) -> bool:
    """Moses' tokeniser tears placeholders and letters with marks apart, and needs spaces."""
    return not _TORN.search(text)


def is_punctuation(word: str) -> bool:
    return all(unicodedata.category(sign)[0] == "P" for sign in word)
