"""Undo sentence splits that the other language shows to be too eager, as CzEng does."""

from collections import Counter
from collections.abc import Sequence

import regex

from alignment.engine.links import ScoredLink
from alignment.engine.plan import joined
from formats.model import Sentence

_CERTAIN = 0.5
_LONGEST_ABBREVIATION = 6
_WORD = regex.compile(r"(\w+)(\.?)")
_LAST_WORD = regex.compile(r"(?r)(?<!\w)(\w+)\.$")
_DOTTED = regex.compile(r"(?r)(?<!\w)\p{L}{1,2}\. ?\p{L}{1,2}\.$")
_VOWELLESS = regex.compile(r"[b-df-hj-np-tv-xzB-DF-HJ-NP-TV-XZ][b-df-hj-np-tv-xz]+")


def repair_splits(
    source: Sequence[Sentence], target: Sequence[Sentence], links: Sequence[ScoredLink]
) -> tuple[list[Sentence], list[Sentence], list[ScoredLink]]:
    """Join the pieces of a sentence that was split after an abbreviation or an ordinal.

    A split is undone only where it looks doubtful and its link has fewer sentences on the other
    side. Returns both texts and their links, numbered anew.
    """
    sides = source, target
    abbreviations = [_abbreviations(side) for side in sides]
    repaired: tuple[list[Sentence], list[Sentence]] = [], []
    renumbered = []
    for link in links:
        spans = link.source, link.target
        starts = [len(side) for side in repaired]
        for k, side in enumerate(repaired):
            sure = spans[1 - k] and link.certainty >= _CERTAIN
            spare = len(spans[k]) - len(spans[1 - k]) if sure else 0
            for position in spans[k]:
                sentence = sides[k][position]
                inside = spare > 0 and position != spans[k][0]
                if inside and _doubtful(side[-1], sentence, abbreviations[k]):
                    side[-1], spare = joined([side[-1], sentence]), spare - 1
                else:
                    side.append(sentence)
        new = [tuple(range(starts[k], len(side))) for k, side in enumerate(repaired)]
        renumbered.append(ScoredLink(new[0], new[1], link.certainty))
    return *repaired, renumbered


def _doubtful(before: Sentence, after: Sentence, abbreviations: set[str]) -> bool:
    last = _LAST_WORD.search(before.text)
    if not last or after.starts_paragraph or before.annotation or after.annotation:
        return False
    word = last[1]
    return bool(
        after.text[:1].islower()
        or word in abbreviations
        or (len(word) == 1 and word.isupper())
        or (len(word) <= 2 and word.isdecimal())
        or _VOWELLESS.fullmatch(word)
        or _DOTTED.search(before.text)
        # One short word is a title or a label, as in “Prof.” or “Abb.”.
        or (last.start() == 0 and len(word) <= 4 and after.text[:1].isdecimal())
    )


def _abbreviations(sentences: Sequence[Sentence]) -> set[str]:
    """Short words that the text has only before a full stop, and not just at a sentence's end."""
    bare: set[str] = set()
    dotted: Counter[str] = Counter()
    for sentence in sentences:
        for found in _WORD.finditer(sentence.text):
            if not found[2]:
                bare.add(found[1].lower())
            elif len(found[1]) <= _LONGEST_ABBREVIATION:
                dotted[found[1]] += 3 if sentence.text[found.end() :][:1] == " " else 1
    return {word for word, weight in dotted.items() if weight >= 3 and word.lower() not in bare}
