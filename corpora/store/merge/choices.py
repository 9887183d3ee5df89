"""Conflicts, and the sides that a person has chosen for them."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, Literal, NamedTuple, TypeVar

from corpora.store.edits import Pair

Side = Literal["own", "shared"]
Value = TypeVar("Value")
Other = TypeVar("Other")
# Further conflicts are counted, and described once these are settled.
MOST_DESCRIBED = 100


class Three(NamedTuple, Generic[Value]):
    base: Value
    own: Value
    shared: Value

    def map(self, convert: Callable[[Value], Other]) -> "Three[Other]":
        return Three(convert(self.base), convert(self.own), convert(self.shared))

    @property
    def ahead(self) -> set[Side]:
        """The sides with a change that the other lacks."""
        if self.own == self.shared:
            return set()
        if self.own == self.base:
            return {"shared"}
        return {"own"} if self.shared == self.base else {"own", "shared"}

    def of(self, side: Side) -> Value:
        return self.own if side == "own" else self.shared

    @property
    def merged(self) -> Value:
        """For what is not worth a question: if both sides changed it, the shared one wins."""
        return self.own if self.ahead == {"own"} else self.shared


class Conflict(NamedTuple):
    title: str
    # Each state as its pairs or, where pairs cannot show it, in words.
    states: Three[Sequence[Pair] | str]


@dataclass
class Choices:
    chosen: Mapping[str, Side] = field(default_factory=dict)
    unsettled: set[str] = field(default_factory=set)
    described: dict[str, Conflict] = field(default_factory=dict)

    def ask(self, facts: object, describe: Callable[[], Conflict]) -> Side:
        """A conflict is named by `facts`, so a choice lapses when either side changes again."""
        name = hashlib.sha256(repr(facts).encode()).hexdigest()[:16]
        if side := self.chosen.get(name):
            return side
        if name not in self.unsettled and len(self.described) < MOST_DESCRIBED:
            self.described[name] = describe()
        self.unsettled.add(name)
        return "shared"
