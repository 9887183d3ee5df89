"""How long a run may take, and how far it has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf


class TooSlow(Exception):
    """The run would take longer than its budget, and belongs in a job."""


@dataclass
class Work:
    # Seconds of one core, by the estimates of the measures. It is checked before the work starts.
    budget: float = inf
    progress: Callable[[float], None] | None = None
    _start: float = 0.0
    _span: float = 1.0
    _reached: float = 0.0

    def spend(self, microseconds: float) -> None:
        self.budget -= microseconds / 1e6
        if self.budget < 0:
            raise TooSlow

    def report(self, fraction: float) -> None:
        """Say how much of the current share is done."""
        self._reached = max(self._reached, self._start + self._span * fraction)
        if self.progress:
            self.progress(self._reached)

    @contextmanager
    def share(self, number: int, of: int, count: int = 1) -> Iterator[None]:
        """Count the block as `count` of several equal shares of the current one."""
        outer = self._start, self._span
        self._start += self._span * number / of
        self._span *= count / of
        yield
        self.report(1)
        self._start, self._span = outer
