"""What to know before using text under several licences together. It is no legal advice."""

import re
from collections.abc import Iterable
from itertools import combinations

from corpora.licences import PROPRIETARY

# Each demands that what is made from the text is shared under its own terms.
_SHARE_ALIKE = re.compile(r"CC-BY-(NC-)?SA|A?GPL|GFDL|ODbL|EUPL|CDLA-Sharing")
_NON_COMMERCIAL = re.compile(r"-NC-|^NCGL|Noncommercial")


def flags(licences: Iterable[str]) -> list[str]:
    names = sorted(set(licences))
    found = [
        f"{one} and {other} conflict: their terms do not allow sharing the two as one work."
        for one, other in combinations(names, 2)
        if _excludes(one, other) or _excludes(other, one)
    ]
    for name in names:
        if _NON_COMMERCIAL.search(name):
            found.append(f"{name} allows non-commercial use only.")
        if "-ND-" in name:
            found.append(f"{name} does not allow sharing changed or adapted text.")
        if name == PROPRIETARY:
            found.append("Some text is proprietary: ask its provider before passing it on.")
    return found


def _excludes(one: str, other: str) -> bool:
    if not (own := _SHARE_ALIKE.match(one)):
        return False
    if others := _SHARE_ALIKE.match(other):
        return not _same_terms(one, other) if own[0] == others[0] else not _bridged(one, other)
    adds_limit = _NON_COMMERCIAL.search(other) and not _NON_COMMERCIAL.search(one)
    return bool(adds_limit) or "-ND-" in other or other == PROPRIETARY


def _same_terms(one: str, other: str) -> bool:
    """Within a family, a later version may stand in for an earlier one, unless it says `only`."""
    earlier, later = sorted([one, other])
    return not earlier.endswith("-only") or later.startswith(earlier.removesuffix("only"))


def _bridged(one: str, other: str) -> bool:
    """CC-BY-SA-4.0 and AGPL-3.0 each allow joining text under GPL-3.0."""
    first, second = sorted([one, other])
    to_third = second.startswith(("GPL-3.0", "GPL-2.0-or-later"))
    return to_third and first.startswith(("CC-BY-SA-4.0", "AGPL-3.0"))
