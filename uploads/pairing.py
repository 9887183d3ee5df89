"""Which documents of a heap belong together, in any number of languages."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

from formats.model import Document

if TYPE_CHECKING:
    from alignment.engine.lexicon import Lexicon

Names = tuple[str, str]
_ARCHIVE = re.compile(r"^[^/]+\.(?:zip|tgz|tar(?:\.\w+)?)/", re.IGNORECASE)


class Pair(NamedTuple):
    source: str
    target: str
    confidence: float
    reason: str


class Decision(NamedTuple):
    """Two documents in either order. Without a reason to pair them, they are to be kept apart."""

    names: Names
    reason: str | None


def inner_name(name: str) -> str:
    """The name without its archive's, which tends to differ from one upload to the next."""
    return _ARCHIVE.sub("", name)


def propose(
    heap: Mapping[str, Document],
    langs: Sequence[str],
    decisions: Iterable[Decision],
    lexicon: Callable[[Names], "Lexicon | None"],
) -> list[Pair]:
    """Each document is a source, or one source's translation, or in no pair.

    A document's source is in the first of `langs` that it has. Earlier decisions outweigh later.
    """
    from alignment.engine.pairing.proposals import pair_documents

    decided = _resolved(heap, decisions)
    sides = {lang: [one for one in heap.values() if one.lang == lang] for lang in langs}
    found: list[Pair] = []
    for two in combinations(langs, 2):
        translations = {pair.target for pair in found}
        if any(all(one.name in translations for one in sides[lang]) for lang in two):
            continue
        # All documents take part, or two leftovers would be paired for want of a better choice.
        proposals, _ = pair_documents(
            sides[two[0]],
            sides[two[1]],
            two,
            confirmed=[names for names, reason in decided.items() if reason],
            denied=[names for names, reason in decided.items() if not reason],
            lexicon=lexicon(two),
        )
        for source, target, confidence, reason in proposals:
            if translations.isdisjoint(names := (source.name, target.name)):
                found.append(
                    Pair(*names, round(float(confidence), 3), decided.get(names) or reason)
                )
    return found


def _resolved(heap: Iterable[str], decisions: Iterable[Decision]) -> dict[Names, str | None]:
    """The decisions about documents of this heap, in both directions."""
    known: dict[str, str | None] = {}
    for name in heap:
        known[inner_name(name)] = None if inner_name(name) in known else name
    known |= {name: name for name in heap}
    decided: dict[Names, str | None] = {}
    for names, reason in decisions:
        one, other = (known.get(name) or known.get(inner_name(name)) for name in names)
        if one and other:
            decided.setdefault((one, other), reason)
            decided.setdefault((other, one), reason)
    return decided
