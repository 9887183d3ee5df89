"""What the writers share."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import IO, TypeVar

TOOL = "Corpushub"
T = TypeVar("T")


def batches(items: Iterable[T], size: int = 500) -> Iterator[list[T]]:
    stream = iter(items)
    while batch := list(islice(stream, size)):
        yield batch


def write_lines(lines: Iterable[str], stream: IO[bytes]) -> None:
    for batch in batches(lines):
        stream.write(b"\n".join([*map(str.encode, batch), b""]))


def escape(text: str) -> str:
    """`text` as the content of an XML element."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def quote(text: str) -> str:
    """`text` as the value of an XML attribute, with its quotation marks."""
    return '"' + escape(text).replace('"', "&quot;") + '"'
