"""Joining lines that were broken only to fit a width."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from language.words import UNSPACED_LETTERS

LIST_ITEM = re.compile(
    r"\s*(?:[•◦▪▫■□●○‣⁃∙·*+–—\-\uf000-\uf0ff]\s|[•▪●]|\(?(?:\d{1,3}|[a-z])[.)]\s)"
)
_SENTENCE_END = re.compile("[.!?…:。！？：．؟۔।॥։።។။][\\s\"'»«”“’›)\\]」』）]*$")
_UNSPACED = re.compile(f"[{UNSPACED_LETTERS}\u0f0b\u3000-\u303f\uff01-\uff60]")
_HYPHENS = "-\u2010"
_WORD = re.compile(r"[^\W\d_]+(?:[-\u2010][^\W\d_]+)*")
_BROKEN = re.compile(r"([^\W\d_]+(?:[-\u2010][^\W\d_]+)*)[-\u2010]$")
_ADDRESS = re.compile(r"(?:://|www\.)\S*[-/_=]$")
# After a hyphen, these continue a list of compounds: "Ein- und Ausgang", "pre- and post-war".
_CONJUNCTIONS = frozenset(
    ["and", "or", "und", "oder", "bzw", "sowie", "och", "og", "eller", "ja", "és", "vagy", "и"]
)
_ENGLISH_FIRST = frozenset(["self", "well", "non", "cross", "half", "ill", "long", "high", "low"])
_ENGLISH_LAST = frozenset(["based", "known", "specific", "related", "oriented", "driven", "term"])


def ends_sentence(text: str) -> bool:
    return bool(_SENTENCE_END.search(text[-8:]))


def starts_small(text: str) -> bool:
    first = text.lstrip(" \t(\"'“‘„«")[:1]
    # Georgian letters count as lower case, though no sentence starts with a capital.
    return first.islower() and not "\u10d0" <= first <= "\u10ff"


def gap(before: str, after: str) -> str:
    """What stands for the line break between two lines: nothing in Chinese, else a space."""
    return "" if _UNSPACED.match(before[-1:]) and _UNSPACED.match(after[:1]) else " "


class Joiner:
    """Tells a hyphen that breaks a word from one that is part of it, by the document's words."""

    def __init__(self, lines: Sequence[str]) -> None:
        self._words: Counter[str] = Counter()
        broken = False
        for line in lines:
            found = _WORD.findall(line.lower())
            ends_broken = line.rstrip().endswith((*_HYPHENS, "\xad"))
            self._words.update(found[int(broken) : len(found) - int(ends_broken)])
            broken = ends_broken
        compounds = [word.split("-") for word in self._words if "-" in word]
        self._firsts = {parts[0] for parts in compounds if len(parts[0]) > 3}
        self._lasts = {parts[-1] for parts in compounds if len(parts[-1]) > 3}
        self._english = self._words["the"] > self._words.total() / 100
        halves = (_halves(one.rstrip(), other.lstrip()) for one, other in pairwise(lines))
        seen = Counter(self._seen_with_hyphen(*pair) for pair in halves if pair)
        # Word processors break lines at real hyphens only, unless they are told otherwise.
        self._hyphenates = seen[False] > 0 or seen[True] < 3
        self._hyphenates_rarely = len(lines) > 150 and seen.total() < len(lines) / 40
        self.healed = 0

    def join(self, lines: Iterable[str]) -> str:
        parts: list[str] = []
        for line in filter(None, map(str.strip, lines)):
            if parts:
                parts[-1] = self.ending(parts[-1], line)
            parts.append(line)
        return "".join(parts)

    def ending(self, line: str, following: str) -> str:
        """`line`, ended so that `following` can be appended."""
        if line[-1] == "\xad":
            self.healed += 1
            return line[:-1]
        if line[-1] in _HYPHENS and following[0] in _HYPHENS and following[1:2].isalpha():
            # Portuguese, Polish and Czech repeat a real hyphen on the next line.
            return line[:-1]
        if _ADDRESS.search(line[-200:]):
            return line if line[-1] != "/" or "/" in following.split()[0] else line + " "
        if halves := _halves(line, following):
            left, right = halves
            if right in _CONJUNCTIONS and (left + right).lower() not in self._words:
                return line + " "
            if self._is_compound(left, right):
                return line
            self.healed += 1
            return line[:-1]
        if line[-1] in "-\u2010–—/" and line[-2:-1].strip():
            return line
        return line + gap(line, following)

    def _seen_with_hyphen(self, left: str, right: str) -> bool | None:
        hyphened = self._words[f"{left}-{right}".lower()]
        solid = self._words[(left + right).lower()]
        return hyphened > solid if hyphened or solid else None

    def _is_compound(self, left: str, right: str) -> bool:
        if (seen := self._seen_with_hyphen(left, right)) is not None:
            return seen
        if right[0].isupper() != left[-1].isupper() or not self._hyphenates:
            return True
        first, last = left.lower().rpartition("-")[2], right.lower().partition("-")[0]
        if first + last in self._words:
            return False
        if len(first) == 1 or first in _ENGLISH_FIRST or last in _ENGLISH_LAST:
            return True
        # Typesetters break a word that has a hyphen at that hyphen, if they can.
        if "-" in left or "-" in right:
            return True
        if first in self._firsts or last in self._lasts:
            return self._english or (first in self._firsts and last in self._lasts)
        whole = [len(half) > 3 and half in self._words for half in (first, last)]
        return any(whole) if self._hyphenates_rarely else self._english and all(whole)


def _halves(line: str, following: str) -> tuple[str, str] | None:
    if not line.endswith(tuple(_HYPHENS)):
        return None
    left, right = _BROKEN.search(line[-60:]), _WORD.match(following)
    return (left[1], right[0]) if left and right else None
