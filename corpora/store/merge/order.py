"""The reading order of sentences and links that come from different states."""

from bisect import bisect_left
from collections.abc import Mapping
from itertools import groupby

from corpora.store.merge.choices import Three
from formats.model import Link

Places = Mapping[str, int]


def of_sentences(base: list[str], *sides: list[str]) -> dict[str, tuple[int, int, int]]:
    """Sort keys for the ids of all states: a new sentence follows the old one that it followed."""
    places = {key: (place, 0, 0) for place, key in enumerate(base)}
    for number, side in enumerate(sides, 1):
        last = -1, 0, 0
        for key in side:
            if key not in places:
                places[key] = last[0], last[1] or number, last[2] + 1
            last = places[key]
    return places


def of_links(
    kept: list[Link], states: Three[list[Link]], sources: Places, targets: Places
) -> list[Link]:
    """Links that all states have keep their order; the others go between, as the text runs."""
    everywhere = set.intersection(*({link[:2] for link in links} for links in states))
    steady = (link[:2] for link in states.shared if link[:2] in everywhere)
    places = {key: (2 * place, 0) for place, key in enumerate(steady)}
    for links in (states.shared, states.own):
        gap = source = target = -1
        for link in links:
            source = sources[link.source[-1]] if link.source else source
            target = targets[link.target[-1]] if link.target else target
            if link[:2] in everywhere:
                gap = places[link[:2]][0] + 1
            else:
                places.setdefault(link[:2], (gap, source + target))
    roughly = sorted(kept, key=lambda link: places[link[:2]])
    gaps = groupby(roughly, key=lambda link: places[link[:2]][0])
    return [link for _, run in gaps for link in _uncrossed(list(run), sources, targets)]


def _uncrossed(links: list[Link], sources: Places, targets: Places) -> list[Link]:
    """A null link's place is only guessed from its neighbours, which may not have been kept."""
    if len(links) == 1:
        return links
    rough = {link[:2]: place for place, link in enumerate(links)}
    led = sorted((n for n in links if n.source), key=lambda link: sources[link.source[0]])
    full = [(targets[link.target[0]], place) for place, link in enumerate(led) if link.target]
    ordered: list[Link] = []
    taken = 0
    for null in sorted((n for n in links if not n.source), key=lambda n: targets[n.target[0]]):
        following = bisect_left(full, (targets[null.target[0]], 0))
        earliest = full[following - 1][1] + 1 if following else 0
        latest = full[following][1] if following < len(full) else len(led)
        while taken < earliest or (taken < latest and rough[led[taken][:2]] < rough[null[:2]]):
            ordered.append(led[taken])
            taken += 1
        ordered.append(null)
    return ordered + led[taken:]
