"""One part in two of its languages, as the editor shows and changes it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from alignment.editor import links
from corpora.store.parts import Part
from formats.model import Link
from formats.xces import Text
from language import codes
from language.errors import BadInput


class Conflict(BadInput):
    """Somebody else has changed what an action is about."""


class Spot(NamedTuple):
    """A sentence, on which actions are aimed. Side 0 is the pivot's."""

    side: int
    id: str


@dataclass(frozen=True)
class Sheet:
    """The part is shared with other requests: an action gives a new one and leaves it alone."""

    part: Part
    lang: str

    @property
    def langs(self) -> tuple[str, str]:
        return self.part.pivot, self.lang

    @property
    def texts(self) -> tuple[Text, Text]:
        return self.part.texts[self.part.pivot], self.part.texts[self.lang]

    @cached_property
    def rows(self) -> list[Link]:
        """The current links. A sentence that is in none has a null link here."""
        return self.completed(self.part.links[self.lang])

    @property
    def in_order(self) -> bool:
        """Links that came with an upload may cross, or share a sentence."""
        return links.whole(self.rows, *(text.sentences for text in self.texts))

    def completed(self, found: list[Link]) -> list[Link]:
        return links.completed(found, *(text.sentences for text in self.texts))

    def spot(self, written: str) -> Spot:
        """From a language and a sentence's id, as in `de.17`."""
        lang, _, key = written.partition(".")
        if lang not in self.langs:
            raise BadInput(f"choose a sentence, as in {self.lang}.17")
        return Spot(self.langs.index(lang), key)

    def written(self, spot: Spot) -> str:
        return f"{self.langs[spot.side]}.{spot.id}"

    def has(self, spot: Spot) -> bool:
        return spot.id in self.texts[spot.side].sentences

    def row_of(self, spot: Spot) -> int:
        for number, link in enumerate(self.rows):
            if spot.id in links.ids(link, spot.side):
                return number
        name = codes.name(self.langs[spot.side])
        raise BadInput(f"the {name} text has no sentence “{spot.id[:40]}”")

    def spot_in(self, row: int, side: int = 0) -> Spot:
        """The row's first sentence, on that side if it has one there."""
        link = self.rows[min(row, len(self.rows) - 1)]
        side = side if links.ids(link, side) else 1 - side
        return Spot(side, links.ids(link, side)[0])

    def first(self, wanted: Callable[[Link], bool], among: range) -> int | None:
        return next((row for row in among if wanted(self.rows[row])), None)

    def replacing(self, start: int, stop: int, rows: Sequence[Link]) -> Part:
        """The part with other rows from `start` to `stop`. Empty ones are left out."""
        kept = [link for link in rows if link.source or link.target]
        changed = [*self.rows[:start], *kept, *self.rows[stop:]]
        return replace(self.part, links=self.part.links | {self.lang: changed})

    def words(self, link: Link) -> list[list[str]]:
        return [[self.texts[k].sentences[key] for key in links.ids(link, k)] for k in (0, 1)]

    def seen(self, rows: range) -> list[tuple[Link, list[list[str]]]]:
        """All that a person sees of these rows."""
        return [(link, self.words(link)) for link in self.rows[rows.start : rows.stop]]


class Outcome(NamedTuple):
    part: Part
    # The rows, as they were, that the action depends on.
    rows: range
    summary: str
    # The sentence to go on from.
    spot: Spot
