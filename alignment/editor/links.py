"""Lists of links. Side 0 is the pivot's, and side 1 the other language's."""

from collections.abc import Collection, Iterable, Sequence
from itertools import chain

from formats.model import Attributes, Link

Ids = tuple[str, ...]
# Links with a lower certainty are worth a look.
SURE = 0.9
# What is said of a link's two sides together, and so lapses when they change.
_VERDICTS = ("certainty", "approved", "rating")


def ids(link: Link, side: int) -> Ids:
    return link.target if side else link.source


def with_ids(link: Link, side: int, keys: Iterable[str]) -> Link:
    return link._replace(target=tuple(keys)) if side else link._replace(source=tuple(keys))


def named(links: Iterable[Link], side: int) -> list[str]:
    """The sentences of one side, in the order of their links."""
    return [*chain.from_iterable(link.target if side else link.source for link in links)]


def certainty(link: Link) -> float | None:
    marks = link.attributes
    return float(marks["certainty"]) if marks and "certainty" in marks else None


def confirmed(link: Link) -> bool:
    return link.attributes is not None and "approved" in link.attributes


def doubtful(link: Link) -> bool:
    sure = certainty(link)
    return sure is not None and sure < SURE and not confirmed(link)


def uneven(link: Link) -> bool:
    """Not one to one, and nobody has said yet that this is right."""
    return not len(link.source) == len(link.target) == 1 and not confirmed(link)


def lasting(links: Iterable[Link]) -> Attributes | None:
    """The marks, such as a ban, that pass to a link made of these."""
    marks = chain.from_iterable((link.attributes or {}).items() for link in links)
    return {k: v for k, v in marks if k.partition(".")[0] not in _VERDICTS} or None


def merged(links: Sequence[Link]) -> Link:
    source, target = (tuple(dict.fromkeys(named(links, side))) for side in (0, 1))
    return Link(source, target, lasting(links))


def whole(links: Sequence[Link], source: Collection[str], target: Collection[str]) -> bool:
    """Whether every sentence is in exactly one link, in order."""
    return named(links, 0) == [*source] and named(links, 1) == [*target]


def completed(links: list[Link], source: Collection[str], target: Collection[str]) -> list[Link]:
    """`links`, with a null link in its place for each sentence that is in none."""
    if whole(links, source, target):
        return links
    # The sentences without a link, by the linked one that they stand before.
    before: list[dict[str | None, list[Link]]] = [{}, {}]
    for side, keys in enumerate((source, target)):
        linked, waiting = set(named(links, side)), list[Link]()
        for key in keys:
            if key not in linked:
                waiting.append(with_ids(Link((), ()), side, [key]))
            elif waiting:
                before[side][key], waiting = waiting, []
        before[side][None] = waiting
    rows: list[Link] = []
    for link in links:
        for side in (0, 1):
            for key in ids(link, side):
                rows += before[side].pop(key, ())
        rows.append(link)
    return rows + before[0][None] + before[1][None]
