"""The formats that `formats.writing` has a writer for."""

import io
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import polars as pl

from formats import xliff
from formats.model import Unit
from formats.writing import WRITERS
from selections.exports.archive import Archive
from selections.exports.options import Options
from selections.exports.sections import BATCH, Section, units_of


class Task(NamedTuple):
    format: str
    langs: Sequence[str]
    batch: pl.DataFrame
    # The number of its first unit.
    first: int


def write_whole(archive: Archive, section: Section, options: Options) -> None:
    # A workbook is itself a zip file, which is written with seeks.
    path = archive.scratch / "units"
    with path.open("wb") as file:
        WRITERS[options.format](section.units(), section.langs, file)
    archive.move(f"{section.name}.{options.format}", path)


def write(archive: Archive, section: Section, options: Options) -> None:
    """For formats whose units stand one after another, so that batches can be shared out."""
    head, tail = _ends(options.format, section.langs)
    tasks = (
        Task(options.format, section.langs, batch, number * BATCH + 1)
        for number, batch in enumerate(section.batches(section.sides))
    )
    with archive.open(f"{section.name}.{options.format}") as stream:
        stream.write(head)
        stream.writelines(archive.map(render, tasks))
        stream.write(tail)


def render(task: Task) -> bytes:
    head, tail = _ends(task.format, task.langs)
    whole = _document(task.format, task.langs, units_of(task.batch, task.langs), task.first)
    return whole.removeprefix(head).removesuffix(tail)


def _ends(format: str, langs: Sequence[str]) -> tuple[bytes, bytes]:
    """What stands before and after the units."""
    head, body, tail = _document(format, langs, []).partition(b"<body>\n")
    return head + body, tail


def _document(format: str, langs: Sequence[str], units: Iterable[Unit], first: int = 1) -> bytes:
    stream = io.BytesIO()
    if format == "xliff":
        xliff.write(units, langs, stream, first)
    else:
        WRITERS[format](units, langs, stream)
    return stream.getvalue()
