"""What a search works on: the parts of two texts, end to end. All parts teach one model."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from alignment.engine.arrays import Floats, Ints, offsets
from alignment.engine.band import Band
from alignment.engine.lattice import IMPOSSIBLE, NULLS, SHAPES, Path
from formats.model import Sentence

_CONFIRMED_ODDS = 30


class Part(NamedTuple):
    """Two documents, or what lies between two confirmed links. Neither side is empty.

    No link leaves its part or reaches across one of the positions in `walls`. A `fixed` part is a
    confirmed link, with one sentence a side.
    """

    source: Sequence[Sentence]
    target: Sequence[Sentence]
    fixed: bool = False
    walls: tuple[Sequence[int], Sequence[int]] = ((), ())


class Side:
    """Arrays have an item for each position, from before the first sentence to after the last."""

    def __init__(self, parts: Sequence[Sequence[Sentence]], walls: Sequence[Sequence[int]]) -> None:
        self.sentences = [sentence for part in parts for sentence in part]
        self.count = len(self.sentences)
        sizes = np.array([len(part) for part in parts])
        self.part_starts = offsets(sizes)
        # The part of the sentence before each position, and how far back a link may reach.
        self.part = np.concatenate([[0], np.repeat(np.arange(len(parts)), sizes)])
        starts = zip(self.part_starts, walls, strict=False)
        stops = np.array([start + wall for start, own in starts for wall in (0, *own)])
        positions = np.arange(self.count + 1)
        self.reach = positions - stops[np.maximum(np.searchsorted(stops, positions) - 1, 0)]
        # Spaces are left out, as tokenised text has more of them and some scripts have none.
        lengths = [len(one.text) - one.text.count(" ") + 1 for one in self.sentences]
        self.characters = offsets(np.array(lengths))


class Texts:
    def __init__(self, parts: Sequence[Part]) -> None:
        self.sides = (
            Side([part.source for part in parts], [part.walls[0] for part in parts]),
            Side([part.target for part in parts], [part.walls[1] for part in parts]),
        )
        self.corners = np.column_stack([side.part_starts for side in self.sides])
        self.fixed = np.array([part.fixed for part in parts])

    def band(self, route: Ints, radius: int) -> Band:
        """The cells within the parts that are near a path through all corners."""
        return Band.along(route, radius) & Band.along(self.corners)

    def route(self, points: Ints) -> Ints:
        """A path through every corner, and through those points of a path that lie in a part."""
        first = [np.searchsorted(self.corners[:, k], points[:, k], "left") for k in (0, 1)]
        last = [np.searchsorted(self.corners[:, k], points[:, k], "right") for k in (0, 1)]
        points = np.concatenate([points[np.maximum(*first) <= np.minimum(*last)], self.corners])
        return points[np.lexsort((points[:, 1], points[:, 0]))]

    def diagonal(self) -> Ints:
        """The route on which the sides of each part advance alike, by characters."""
        source, target = (side.characters for side in self.sides)
        due = np.interp(source, source[self.corners[:, 0]], target[self.corners[:, 1]])
        return self.route(np.column_stack([np.arange(len(source)), np.searchsorted(target, due)]))

    def constrain(self, scores: Floats, band: Band) -> None:
        """Rule out the links that leave their part, and make sure of the confirmed ones."""
        source, target = self.sides
        part = source.part[band.rows]
        rows = np.where(part == target.part[band.columns], source.reach[band.rows], 0)
        columns = target.reach[band.columns]
        scores[NULLS, self.fixed[part]] = _CONFIRMED_ODDS
        for shape, (a, b) in enumerate(SHAPES[NULLS : len(scores)], NULLS):
            scores[shape, (rows < a) | (columns < b)] = IMPOSSIBLE


class Evidence(Protocol):
    def add_odds(self, scores: Floats, band: Band) -> None:
        """Add to each link with two sides the log odds that these translate each other."""

    def learn(self, path: Path) -> None:
        """Fit the model to the links that were found."""


def spans(running: Ints | Floats, size: int) -> Floats:
    """From running totals, the total of the `size` sentences before each position."""
    before = np.maximum(np.arange(len(running)) - size, 0)
    return (running - running[before]).astype(np.float32)
