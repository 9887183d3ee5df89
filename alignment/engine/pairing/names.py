"""Pairs of paths that differ in a language tag, or in a pattern that the heap itself repeats."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

import regex
from langcodes import Language

from language.codes import primary

# Words are split at a change of case too, as in `ReportEN`.
_TOKEN = regex.compile(r"\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+|\d+")
_EXTENSION = re.compile(r"(\.[a-z][a-z0-9]{1,4})?(\.gz|\.bz2|\.xz)?$", re.IGNORECASE)
# A pattern drops up to _DROPPED of a path's _TRIED most one-sided words.
_TRIED = 6
_DROPPED = 4
_CROWD = 4

Words = tuple[str, ...]


class Pattern(NamedTuple):
    """`pairs` are positions in the lists of names."""

    reason: str
    confidence: float
    pairs: list[tuple[int, int]]


def name_patterns(
    sources: Sequence[str], targets: Sequence[str], langs: Sequence[str]
) -> list[Pattern]:
    """The strongest pattern comes first, and no name is in two pairs."""
    tags = _tags(langs[0]) | _tags(langs[1])
    sides = [[_words(name) for name in names] for names in (sources, targets)]
    counts = [Counter(word for words in side for word in set(words)) for side in sides]
    # For each rest of a path, the paths of either side that leave it, with the words they drop.
    rests: dict[Words, tuple[list[tuple[int, Words]], ...]] = defaultdict(lambda: ([], []))
    for k, side in enumerate(sides):
        for position, words in enumerate(side):
            for dropped in _droppable(words, tags, counts[k], counts[1 - k]):
                rest = tuple(word for word in words if word not in dropped)
                rests[rest][k].append((position, dropped))
    votes: dict[tuple[Words, Words], list[tuple[int, int]]] = defaultdict(list)
    for left, right in rests.values():
        if min(len(left), len(right)) <= _CROWD and len(left) * len(right) <= _CROWD**3:
            for (i, one), (j, other) in product(left, right):
                votes[one, other].append((i, j))
    return list(_chosen(votes, tags))


def _chosen(
    votes: dict[tuple[Words, Words], list[tuple[int, int]]], tags: Collection[str]
) -> Iterator[Pattern]:
    taken: tuple[set[int], set[int]] = set(), set()
    ranked = sorted(votes, key=lambda key: (-len(votes[key]), len(key[0] + key[1]), key))
    for one, other in ranked:
        free = [(i, j) for i, j in votes[one, other] if i not in taken[0] and j not in taken[1]]
        uses = [Counter(pair[k] for pair in free) for k in (0, 1)]
        pairs = [(i, j) for i, j in free if uses[0][i] == uses[1][j] == 1]
        known = all(word in tags for word in one + other)
        if len(pairs) >= (1 if known else 2):
            taken[0].update(i for i, _ in pairs)
            taken[1].update(j for _, j in pairs)
            confidence = 0.99 if known else round(1 - 0.5 / min(len(pairs), 25), 2)
            yield Pattern(_reason(one, other), confidence, pairs)


def _reason(one: Words, other: Words) -> str:
    differences = [f"“{' '.join(words)}”" for words in (one, other) if words]
    return f"the names differ in {' and '.join(differences)}" if differences else "the same name"


def _words(name: str) -> Words:
    bare = _EXTENSION.sub("", unicodedata.normalize("NFC", name), count=1)
    words = (word.casefold() for word in _TOKEN.findall(bare))
    return tuple((word.lstrip("0") or "0") if word.isdecimal() else word for word in words)


def _droppable(
    words: Words, tags: Collection[str], own: Counter[str], other: Counter[str]
) -> Iterator[Words]:
    """The sets of a path's words that may be what marks its language."""
    marks = [w for w in dict.fromkeys(words) if w in tags or own[w] > max(1, 2 * other[w])]
    marks = sorted(sorted(marks, key=lambda w: (w not in tags, other[w] - own[w]))[:_TRIED])
    for size in range(_DROPPED + 1):
        yield from combinations(marks, size)


def _tags(lang: str) -> set[str]:
    """`de`, `deu`, `ger`, `German` and `Deutsch`, with the language's script and region."""
    language = Language.get(primary(lang))
    names = [lang, language.display_name(), language.autonym(), str(Language.get(lang).maximize())]
    names += [language.to_alpha3(), language.to_alpha3(variant="B")]
    return {word.casefold() for name in names for word in _TOKEN.findall(name)}
