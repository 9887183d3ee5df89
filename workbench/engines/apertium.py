"""Apertium, with whichever pairs are installed."""

from collections.abc import Sequence
from functools import cached_property

from pydantic import Field

from language import codes
from workbench.engines.base import Engine, Output, closest
from workbench.engines.command import run


class Apertium(Engine):
    # May go on with options, such as `-d FOLDER`.
    command: tuple[str, ...] = Field(("apertium",), min_length=1)
    # Starting the pipeline costs as much as some hundred sentences.
    batch: int = Field(500, ge=1)

    @cached_property
    def modes(self) -> dict[tuple[str, str], str]:
        """Apertium's name for each direction. Of `spa-cat` and `spa-cat_pre2017`, the first."""
        found: dict[tuple[str, str], str] = {}
        for mode in sorted(run(self, [*self.command, "-l"], "").split(), key=len):
            source, _, target = (codes.parse(side) for side in mode.partition("-"))
            if source and target and mode.count("-") == 1:
                found.setdefault((source, target), mode)
        return found

    def offers(self, source: str, target: str) -> bool:
        return super().offers(source, target) and bool(closest(list(self.modes), source, target))

    def request(self, lines: Sequence[str], source: str, target: str) -> list[Output]:
        if not (pair := closest(list(self.modes), source, target)):
            raise self.error(f"has no mode for {source}/{target}")
        # Over a single line break Apertium reorders words, even in its `line` format.
        answer = run(self, [*self.command, "-u", self.modes[pair]], "\n\n".join([*lines, ""]))
        return [Output(text) for text in answer.removesuffix("\n\n").split("\n\n")]
