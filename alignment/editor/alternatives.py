"""Further alignments of the same sentences: naming, exchanging and comparing them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count

from corpora.store.parts import Part
from formats.model import Link


def names(part: Part, lang: str) -> list[str]:
    return [name for own, name in part.alternatives if own == lang]


def free_name(wanted: str, taken: Collection[str]) -> str:
    numbered = (f"{wanted}-{number}" for number in count(2))
    return next(name for name in numbered if name not in taken) if wanted in taken else wanted


def added(part: Part, lang: str, name: str, links: list[Link]) -> Part:
    return replace(part, alternatives=part.alternatives | {(lang, name): links})


def without(part: Part, lang: str, name: str) -> Part:
    kept = {key: links for key, links in part.alternatives.items() if key != (lang, name)}
    return replace(part, alternatives=kept)


def made_current(part: Part, lang: str, name: str, former: str) -> Part:
    """The links that were current stay, under the name `former`."""
    chosen = part.alternatives[lang, name]
    part = added(without(part, lang, name), lang, former, part.links[lang])
    return replace(part, links=part.links | {lang: chosen})


def differences(one: Sequence[Link], other: Sequence[Link]) -> Iterator[tuple[range, range]]:
    """The stretches of each list between the links with two sides that both have."""
    places = {link[:2]: at for at, link in enumerate(other) if link.source and link.target}
    shared = [(at, places[link[:2]]) for at, link in enumerate(one) if link[:2] in places]
    i = j = 0
    for stop_i, stop_j in [*shared, (len(one), len(other))]:
        if stop_j < j:
            continue
        if {link[:2] for link in one[i:stop_i]} != {link[:2] for link in other[j:stop_j]}:
            yield range(i, stop_i), range(j, stop_j)
        i, j = stop_i + 1, stop_j + 1
