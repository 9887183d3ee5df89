"""Links by sentence position, as the engine takes and gives them."""

from collections.abc import Iterable
from typing import NamedTuple

from formats.model import Link


class ScoredLink(NamedTuple):
    """0-based positions of consecutive sentences. `certainty` is the chance that it is right."""

    source: tuple[int, ...]
    target: tuple[int, ...]
    certainty: float = 1.0


def numbered(links: Iterable[ScoredLink]) -> list[Link]:
    """The links as a `Bitext` holds them."""
    return [
        Link(
            tuple(str(position + 1) for position in source),
            tuple(str(position + 1) for position in target),
            {"certainty": f"{certainty:.2f}"},
        )
        for source, target, certainty in links
    ]
