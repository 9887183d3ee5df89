"""What a list of links looks like from afar, as numbers for inline SVG."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from alignment.editor import links
from formats.model import Link

KINDS = ("1-1", "2-1", "1-2", "2-2", "larger", "1-0", "0-1")
# The plot of the path is a square of this side.
SIDE = 200
BANDS = 100


class Bar(NamedTuple):
    kind: str
    number: int
    # In percent, of all links.
    share: float
    start: float

    @property
    def tone(self) -> str:
        return "" if self.kind == "1-1" else "removed" if "0" in self.kind else "second"


class Band(NamedTuple):
    """A stretch of links, with the shares of it that are doubtful and confirmed."""

    start: int
    size: int
    doubtful: float
    confirmed: float


def kind(source: int, target: int) -> str:
    if not (source and target):
        return "1-0" if source else "0-1"
    return f"{source}-{target}" if max(source, target) <= 2 else "larger"


def bars(kinds: Mapping[str, int]) -> list[Bar]:
    total, start, found = sum(kinds.values()) or 1, 0.0, []
    for name in KINDS:
        share = 100 * kinds.get(name, 0) / total
        found.append(Bar(name, kinds.get(name, 0), round(share, 2), round(start, 2)))
        start += share
    return found


def bands(rows: Sequence[Link]) -> list[Band]:
    size = -(-len(rows) // BANDS) or 1
    found = []
    for start in range(0, len(rows), size):
        own = rows[start : start + size]
        doubtful, confirmed = (sum(map(test, own)) for test in (links.doubtful, links.confirmed))
        found.append(Band(start, len(own), doubtful / len(own), confirmed / len(own)))
    return found


@dataclass
class Profile:
    """One alignment of a document, taken in part by part."""

    kinds: Counter[str] = field(default_factory=Counter)
    doubtful: int = 0
    confirmed: int = 0
    # How many of its links the current alignment has too.
    shared: int = 0
    at: tuple[int, int] = (0, 0)
    # Points of the path, each with whether most links that lead to it are doubtful or null.
    points: list[tuple[int, int, bool]] = field(default_factory=list)

    def add(self, rows: Sequence[Link], current: Sequence[Link]) -> None:
        self.kinds.update(kind(len(link.source), len(link.target)) for link in rows)
        self.doubtful += sum(map(links.doubtful, rows))
        self.confirmed += sum(map(links.confirmed, rows))
        self.shared += len({link[:2] for link in rows} & {link[:2] for link in current})
        step = len(rows) // SIDE + 1
        for start in range(0, len(rows), step):
            own = rows[start : start + step]
            x, y = (self.at[side] + len(links.named(own, side)) for side in (0, 1))
            bad = sum(links.doubtful(link) or not (link.source and link.target) for link in own)
            self.at = x, y
            self.points.append((x, y, 2 * bad >= len(own)))

    @property
    def size(self) -> int:
        return self.kinds.total()

    @property
    def bars(self) -> list[Bar]:
        return bars(self.kinds)

    @property
    def paths(self) -> tuple[str, str]:
        """SVG path data, from the top left: the whole path, and its doubtful stretches."""
        width, height = (SIDE / (total or 1) for total in self.at)
        whole, doubted, last = ["M0 0"], [], "0 0"
        for x, y, bad in self.points[::-1][:: len(self.points) // (2 * SIDE) + 1][::-1]:
            point = f"{x * width:.1f} {y * height:.1f}"
            whole.append(f"L{point}")
            if bad:
                doubted.append(f"M{last}L{point}")
            last = point
        return "".join(whole), "".join(doubted)
