"""What every annotator is."""

from collections.abc import Callable, Sequence
from typing import Protocol

from formats.model import Annotation

# Called now and then while an annotator works. It raises if the work is no longer wanted.
Tick = Callable[[], None]


class Annotator(Protocol):
    """For one language."""

    @property
    def name(self) -> str: ...

    @property
    def gives(self) -> str:
        """What it adds, for people who choose one."""

    def annotate(self, texts: Sequence[str], tick: Tick) -> list[Annotation]:
        """An annotation for each text, or `BadInput`. No text is empty."""
