"""Proposed pairs for a heap: people's decisions come first, then names, then content."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from alignment.engine.lexicon import Lexicon
from alignment.engine.pairing.content import ContentPairing, Pair
from alignment.engine.pairing.names import Pattern, name_patterns
from formats.model import Document

# Pairs by name are trusted if content bears out most of a sample of this size.
_SAMPLE = 12


class Proposal(NamedTuple):
    source: Document
    target: Document
    confidence: float
    reason: str


class Pairing(NamedTuple):
    """Proposals are in the order of their sources. All documents' sentences are lists."""

    proposals: list[Proposal]
    leftovers: list[Document]


def pair_documents(
    sources: Iterable[Document],
    targets: Iterable[Document],
    langs: Sequence[str],
    *,
    confirmed: Iterable[tuple[str, str]] = (),
    denied: Iterable[tuple[str, str]] = (),
    lexicon: Lexicon | None = None,
) -> Pairing:
    """Give each document at most one partner.

    `confirmed` and `denied` are names of a source and a target: people's decisions, remembered or
    from a mapping file. Those about other documents are ignored. Of two confirmations for one
    document the first holds, and a confirmation outweighs a denial.
    """
    sides = [
        [replace(one, sentences=[*one.sentences]) for one in side] for side in (sources, targets)
    ]
    refused = set(_by_name(sides, denied))
    found: dict[Pair, tuple[float, str]] = {}
    free = [set(range(len(side))) for side in sides]

    def propose(pair: Pair, confidence: float, reason: str) -> None:
        if pair[0] in free[0] and pair[1] in free[1]:
            found[pair] = confidence, reason
            free[0].remove(pair[0])
            free[1].remove(pair[1])

    for pair in _by_name(sides, confirmed):
        propose(pair, 1.0, "confirmed")
    if len(sides[0]) == len(sides[1]) == 1 and not refused:
        propose((0, 0), 1.0, "the only two documents")
    if all(free):
        content = ContentPairing(
            [[[*one.sentences] for one in side] for side in sides], langs, refused, lexicon
        )
        patterns = name_patterns(
            [one.name for one in sides[0]], [one.name for one in sides[1]], langs
        )
        for pattern in _borne_out(patterns, content, free, refused):
            for pair in pattern.pairs:
                propose(pair, pattern.confidence, pattern.reason)
        for pair, confidence in content.pair(free[0], free[1], [*found]).items():
            propose(pair, confidence, "similar content")
    return Pairing(
        [Proposal(sides[0][i], sides[1][j], *found[i, j]) for i, j in sorted(found)],
        [sides[k][position] for k in (0, 1) for position in sorted(free[k])],
    )


def _by_name(
    sides: Sequence[Sequence[Document]], names: Iterable[tuple[str, str]]
) -> Iterator[Pair]:
    positions: list[dict[str, list[int]]] = [defaultdict(list), defaultdict(list)]
    for k, side in enumerate(sides):
        for position, document in enumerate(side):
            positions[k][document.name].append(position)
    for source, target in names:
        yield from product(positions[0][source], positions[1][target])


def _borne_out(
    patterns: Sequence[Pattern],
    content: ContentPairing,
    free: Sequence[set[int]],
    refused: set[Pair],
) -> Iterator[Pattern]:
    """Drop the patterns that content contradicts, as when each side is numbered on its own."""
    allowed = [
        [
            (i, j)
            for i, j in pattern.pairs
            if i in free[0] and j in free[1] and (i, j) not in refused
        ]
        for pattern in patterns
    ]
    named = [pair for pairs in allowed for pair in pairs]
    sample = named[:: max(1, len(named) // _SAMPLE)]
    agreed = content.pair({i for i, _ in sample}, {j for _, j in sample}).keys() & sample
    by_content = content.pair(free[0], free[1]) if len(agreed) < len(sample) / 2 else {}
    partners = dict(pair for pair, confidence in by_content.items() if confidence > 0.9)
    spoken_for = set(partners.values())
    for pattern, pairs in zip(patterns, allowed, strict=True):
        same = [partners.get(i) == j for i, j in pairs if i in partners or j in spoken_for]
        if 2 * sum(same) >= len(same):
            yield pattern._replace(pairs=pairs)
