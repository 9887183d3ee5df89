"""Things that belong together because something ties them, directly or through others."""

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

Member = TypeVar("Member", bound=Hashable)


class Clusters(Generic[Member]):
    def __init__(self) -> None:
        self._leaders: dict[Member, Member] = {}

    def tie(self, members: Iterable[Member]) -> None:
        leaders = [self.leader(member) for member in members]
        for leader in leaders:
            self._leaders[leader] = leaders[0]

    def leader(self, member: Member) -> Member:
        """One member, the same for the whole cluster."""
        leaders = self._leaders
        while (above := leaders.setdefault(member, member)) != member:
            leaders[member] = member = leaders[above]
        return member

    def all(self) -> list[list[Member]]:
        found: dict[Member, list[Member]] = {}
        for member in list(self._leaders):
            found.setdefault(self.leader(member), []).append(member)
        return list(found.values())
