"""Where in a translation each tag belongs.

The tags form a tree, and each is placed inside its parent and beside its siblings. So whatever the
links say, every tag stands once, closes after it opens and nests as it did.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

import numpy as np

from workbench.engines.base import Phrase
from workbench.markup.scanning import Tag
from workbench.markup.words import Span


@dataclass(eq=False)
class _Node:
    tag: Tag
    children: list["_Node"] = field(default_factory=list)


def place(
    tags: Sequence[Tag], source: Sequence[Span], size: int, links: Sequence[Phrase], traced: bool
) -> list[list[Tag]]:
    """The tags in front of each of the translation's `size` tokens, and then those at its end.

    `traced` says that the links are the engine's own, and not a guess.
    """
    placed = list(_Placer(source, size, links, traced).place(_tree(tags), 0, size))
    order = [tag for _, tag in placed]
    _put_starts_first(order, tags)
    gaps: list[list[Tag]] = [[] for _ in range(size + 1)]
    for (gap, _), tag in zip(placed, order, strict=True):
        gaps[gap].append(tag)
    return gaps


def _tree(tags: Sequence[Tag]) -> list[_Node]:
    levels: list[list[_Node]] = [[]]
    for tag in tags:
        if tag.role == "end":
            levels.pop()
            continue
        levels[-1].append(node := _Node(tag))
        if tag.role == "start":
            levels.append(node.children)
    return levels[0]


def _put_starts_first(order: list[Tag], tags: Sequence[Tag]) -> None:
    """The halves of an overlapping pair are placed one by one, and may have passed each other."""
    places = {tag: at for at, tag in enumerate(order)}
    for tag in tags:
        if tag.role == "mark" and tag.partner and tag in places:
            first, second = sorted((places.pop(tag), places.pop(tag.partner)))
            order[first], order[second] = tag, tag.partner


class _Placer:
    def __init__(
        self, source: Sequence[Span], size: int, links: Sequence[Phrase], traced: bool
    ) -> None:
        self.starts, self.ends = [start for start, _ in source], [end for _, end in source]
        self.size, self.traced = size, traced
        within = (Phrase(_within(s, len(source)), _within(t, size)) for s, t in links)
        self.links = [link for link in within if link.source and link.target]
        corners = [(link.source.start, link.target.stop) for link in self.links]
        self.corners = np.array(corners, np.int64).reshape(-1, 2).T
        self.of_target: list[list[Phrase]] = [[] for _ in range(size)]
        self.hulls: dict[int, range] = {}
        for link in self.links:
            for token in link.target:
                self.of_target[token].append(link)
            for token in link.source:
                hull = self.hulls.get(token, link.target)
                start, stop = min(hull.start, link.target.start), max(hull.stop, link.target.stop)
                self.hulls[token] = range(start, stop)

    def place(self, nodes: list[_Node], start: int, stop: int) -> Iterator[tuple[int, Tag]]:
        stretches = self._share_out(nodes, start, stop) if nodes else {}
        inside = {gap: node for node, (a, b) in stretches.items() for gap in range(a + 1, b)}
        for node in nodes:
            if node not in stretches:
                gap = min(max(self._gap(node.tag), start), stop)
                if sibling := inside.get(gap):
                    gap = stretches[sibling][node.tag.offset > sibling.tag.offset]
                stretches[node] = gap, gap
        for node in sorted(nodes, key=stretches.__getitem__):
            first, last = stretches[node]
            yield first, node.tag
            if node.tag.role == "start" and node.tag.partner:
                yield from self.place(node.children, first, last)
                yield last, node.tag.partner

    def _share_out(self, nodes: list[_Node], start: int, stop: int) -> dict[_Node, Span]:
        """Each pair takes its longest stretch of the translation that no sibling interrupts."""
        owners = self._owners(nodes)
        if len(owners) == len(self.starts) and len(set(owners.values())) == 1:
            return {owners[0]: (start, stop)}
        owned = [(at, node) for at in range(start, stop) if (node := self._owner(at, owners))]
        runs = [(node, [at for at, _ in run]) for node, run in groupby(owned, lambda o: o[1])]
        runs.sort(key=lambda run: len(run[1]))
        return {node: (tokens[0], tokens[-1] + 1) for node, tokens in runs}

    def _owners(self, nodes: list[_Node]) -> dict[int, _Node]:
        """For each source token, the pair that holds most of it."""
        claims = []
        for node in nodes:
            if node.tag.role == "start" and node.tag.partner:
                start, end = node.tag.offset, node.tag.partner.offset
                for at in range(bisect_right(self.ends, start), bisect_left(self.starts, end)):
                    if (held := min(end, self.ends[at]) - max(start, self.starts[at])) > 0:
                        claims.append((held, at, node))
        return {at: node for _, at, node in sorted(claims, key=lambda claim: claim[0])}

    def _owner(self, token: int, owners: dict[int, _Node]) -> _Node | None:
        """Pairs that share a phrase divide it in their order."""
        for source, target in self.of_target[token]:
            if held := [at for at in source if at in owners]:
                return owners[held[(token - target.start) * len(held) // len(target)]]
        return None

    def _gap(self, tag: Tag) -> int:
        following = bisect_right(self.ends, tag.offset)
        if following == len(self.starts):
            return self.size
        before, after = self.hulls.get(following - 1), self.hulls.get(following)
        trailing = tag.left == "word" and tag.right != "word" and not tag.parts
        if self.traced and before and (trailing and before != after):
            return before.stop
        if self.traced and after:
            # What parts two phrases still parts them when they have changed places.
            swapped = tag.parts and before and before.start == after.stop
            return after.stop if swapped else after.start
        return self._least_crossed(following, trailing) if following else 0

    def _least_crossed(self, following: int, trailing: bool) -> int:
        """The gap that best parts what came before a source token from the rest."""
        sources, targets = self.corners
        changes = np.bincount(targets, np.where(sources < following, -1, 1), self.size + 1)
        crossed = np.cumsum(changes)
        return int(np.flatnonzero(crossed == crossed.min())[0 if trailing else -1])


def _within(tokens: range, size: int) -> range:
    return range(max(tokens.start, 0), min(tokens.stop, size))
