"""Limits on what is read. Each has an environment variable, which its refusal names."""

import os
from dataclasses import dataclass, fields
from typing import Self

from language.errors import BadInput


@dataclass(frozen=True)
class Limits:
    upload_bytes: int = 4 * 2**30
    unpacked_bytes: int = 20 * 2**30
    archive_members: int = 100_000
    archive_depth: int = 3
    segment_bytes: int = 2**20
    xml_depth: int = 200
    converter_seconds: int = 300
    converter_bytes: int = 2 * 2**30
    # The documents that are paired and aligned together, which are all in memory.
    heap_bytes: int = 256 * 2**20
    # An XLIFF file to translate, which is edited in memory.
    xliff_bytes: int = 32 * 2**20

    @classmethod
    def from_environment(cls) -> Self:
        given = {}
        for limit in fields(cls):
            if value := os.environ.get(variable(limit.name)):
                if not value.isdecimal():
                    raise BadInput(f"{variable(limit.name)} must be a whole number, not “{value}”")
                given[limit.name] = int(value)
        return cls(**given)

    def refusal(
        self, limit: str, what: str, file: str | None = None, line: int | None = None
    ) -> BadInput:
        """The error for input past `limit`; `what` reads like `the segment is too long`."""
        unit = limit.rpartition("_")[2].replace("depth", "levels")
        cause = f"{what}: the limit is {getattr(self, limit):,} {unit} ({variable(limit)})"
        return BadInput(cause, file, line)


def variable(limit: str) -> str:
    return f"CORPUSHUB_MAX_{limit.upper()}"
