"""How two wordings of a text differ, word by word."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

import regex
from rapidfuzz.distance import Indel, Postfix, Prefix

from language.words import UNSPACED_LETTERS

# Scripts without spaces are compared letter by letter, since nothing shows where their words end.
_TOKEN = regex.compile(rf"(?V1s)[\w--[{UNSPACED_LETTERS}]]+|\X")
_ENDS_SENTENCE = regex.compile(r"[\p{Sentence_Terminal}…][\p{Pe}\p{Pf}\p{Pi}\"']*$")
# The table of a comparison takes a bit for each pair of tokens.
MOST_CELLS = 10**8


class Gap(NamedTuple):
    """Tokens that give way to others. Either range may be empty."""

    old: range
    new: range


class Piece(NamedTuple):
    kind: Literal["same", "removed", "added"]
    text: str


def compare(old: str, new: str) -> list[Piece]:
    """Without the added pieces this reads as `old`, and without the removed ones as `new`."""
    before, after = _TOKEN.findall(old), _TOKEN.findall(new)
    gaps: list[Gap] = []
    for gap in _gaps(before, after):
        # A phrase that was rewritten reads better whole than cut up at each space.
        if gaps and before[gaps[-1].old.stop : gap.old.start] == [" "]:
            last = gaps.pop()
            gap = Gap(range(last.old.start, gap.old.stop), range(last.new.start, gap.new.stop))
        gaps.append(gap)
    pieces, place = [], 0
    for removed, added in gaps:
        pieces += [
            Piece("same", "".join(before[place : removed.start])),
            Piece("removed", "".join(before[removed.start : removed.stop])),
            Piece("added", "".join(after[added.start : added.stop])),
        ]
        place = removed.stop
    pieces.append(Piece("same", "".join(before[place:])))
    return [piece for piece in pieces if piece.text]


def spread(sentences: Sequence[str], text: str) -> list[str]:
    """Cut `text`, a new wording of all `sentences` together, into one piece for each.

    Joined with spaces, the pieces give `text` exactly. A sentence that was deleted gets "".
    """
    if len(sentences) == 1:
        return [text]
    groups = [sentence.split(" ") if sentence else [] for sentence in sentences]
    words = text.split(" ")
    gaps = _gaps([word for group in groups for word in group], words)
    cuts = (_follow(end, gaps, words) for end in accumulate(map(len, groups[:-1])))
    ends = accumulate([0, *cuts, len(words)], max)
    return [" ".join(words[start:end]) for start, end in pairwise(ends)]


def _follow(cut: int, gaps: Sequence[Gap], words: Sequence[str]) -> int:
    """Where a cut between two of the old words lies among the new ones."""
    number = bisect_left(gaps, cut, key=lambda gap: gap.old.stop)
    if number == len(gaps) or cut < gaps[number].old.start:
        return cut + (gaps[number - 1].new.stop - gaps[number - 1].old.stop if number else 0)
    old, new = gaps[number]
    if cut == 0 or (old and cut == old.start):
        return new.start
    if cut == old.stop and old:
        return new.stop
    even = new.start + len(new) * (cut - old.start) / len(old) if old else new.stop
    return min(
        range(new.start, new.stop + 1),
        key=lambda at: (not (at and _ENDS_SENTENCE.search(words[at - 1][-8:])), abs(at - even)),
    )


def _gaps(old: Sequence[str], new: Sequence[str]) -> list[Gap]:
    start = Prefix.similarity(old, new)
    tail = Postfix.similarity(old[start:], new[start:])
    middle = Gap(range(start, len(old) - tail), range(start, len(new) - tail))
    if len(middle.old) * len(middle.new) > MOST_CELLS:
        return [middle]
    gaps, old_end, new_end = [], 0, 0
    for block in Indel.editops(old, new).as_matching_blocks():
        if (old_end, new_end) != (block.a, block.b):
            gaps.append(Gap(range(old_end, block.a), range(new_end, block.b)))
        old_end, new_end = block.a + block.size, block.b + block.size
    return gaps
