"""Text as numbered stems. Both languages share the numbers, so cognates and names are equal."""

import re
import unicodedata
from array import array
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import regex

from alignment.engine.arrays import Ints

STEM = 5

_SYLLABIC = r"\p{Han}\p{Hiragana}\p{Hangul}"
_UNSPACED = r"\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tibetan}"
_TOKEN = regex.compile(
    rf"[[\p{{L}}\p{{M}}]--[{_SYLLABIC}{_UNSPACED}]]+|\d+|[{_SYLLABIC}]"
    rf"|[[{_UNSPACED}]&&\p{{L}}]\p{{M}}*|\.\.\.|[[\p{{P}}\p{{S}}]--[.。'’\-]]",
    regex.V1,
)
_ACCENTS = re.compile(r"[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]")
_DOUBLED = re.compile(r"([a-z])(?=\1)")

# Spellings that languages choose differently for one sound or one mark.
_CYRILLIC = "абвгдежзиклмнопрстуфхцчшщыэіјєґ", "abvgdezziklmnoprstufhccssieijeg"
_GREEK = "αβγδεζηθικλμνξοπρσςτυφχω", "abgdezetiklmnxoprsstifho"
_MARKS = "“”„«»「」『』‘‚–―、،؛؟", '"""""""""""——,,;?'
_TO_LATIN = str.maketrans(
    {"ю": "iu", "я": "ia", "ь": "", "ъ": "", "ł": "l", "ø": "o", "đ": "d", "ı": "i"}
    | dict(zip(*map("".join, zip(_CYRILLIC, _GREEK, _MARKS, strict=True)), strict=True))
)
_SOUNDS = str.maketrans("kzyjw", "cciiv")


def stem(token: str) -> str:
    """`Kongreß`, `congrès` and `конгресс` have one stem. Numbers stay whole, in any script."""
    if token.isdecimal():
        return "".join(str(int(digit)) for digit in token).lstrip("0") or "0"
    plain = _ACCENTS.sub("", unicodedata.normalize("NFKD", token.casefold())).translate(_TO_LATIN)
    plain = plain.replace("ph", "f").replace("th", "t").translate(_SOUNDS)
    return _DOUBLED.sub("", plain)[:STEM]


class Words(NamedTuple):
    """The stems of text number `i` are `ids[starts[i] : starts[i + 1]]`."""

    ids: Ints
    starts: Ints


class Vocabulary:
    def __init__(self, known: "Vocabulary | None" = None) -> None:
        """A vocabulary that extends `known` gives its stems the same numbers."""
        self.stems: dict[str, int] = dict(known.stems) if known else {}
        self._tokens: dict[str, int] = dict(known._tokens) if known else {}

    def __len__(self) -> int:
        return len(self.stems)

    def read(self, texts: Iterable[str]) -> Words:
        stems, seen = self.stems, self._tokens
        ids = array("q")
        starts = [0]
        for text in texts:
            for token in _TOKEN.findall(text):
                if (number := seen.get(token)) is None:
                    number = seen[token] = stems.setdefault(stem(token), len(stems))
                ids.append(number)
            starts.append(len(ids))
        return Words(np.asarray(ids, np.int64), np.array(starts, np.int64))
