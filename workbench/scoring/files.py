"""Files with a sentence a line, as systems write them and people save them."""

from collections.abc import Sequence

from formats import decoding, moses
from formats.model import File
from formats.options import Options
from formats.report import Report
from language.errors import BadInput

_PACKED = (b"PK\x03\x04", b"\x1f\x8b", b"\xfd7zXZ", b"%PDF-", b"{\\rtf", b"\xd0\xcf\x11\xe0")


def read_lines(file: File, lang: str | None, options: Options, report: Report) -> list[str]:
    """A blank line stays: it is a sentence that the system left out."""
    if decoding.head_of(file, 8).startswith(_PACKED):
        raise BadInput("this is not plain text; give a file with a sentence a line", file.name)
    return list(moses.lines_of(file, lang or "", options, report))


def fit(lines: list[str], count: int, name: str, other: str, report: Report) -> list[str]:
    """Exactly `count` lines, as `other` has. Only blank lines at the end may be too many."""
    if len(lines) < count or any(lines[count:]):
        cause = f"{len(lines):,} lines, but {other} has {count:,}; they must have the same number"
        raise BadInput(cause, name, min(len(lines), count) + 1)
    if extra := len(lines) - count:
        report.note("repaired", name, "a blank line at the end has no partner", count=extra)
    return lines[:count]


def read_together(
    files: Sequence[File], lang: str | None, options: Options, report: Report
) -> list[list[str]]:
    """The lines of files that match line for line."""
    texts = [read_lines(file, lang, options, report) for file in files]
    shortest = min(range(len(files)), key=lambda at: len(texts[at]))
    count, name = len(texts[shortest]), files[shortest].name
    return [
        fit(lines, count, file.name, name, report) for file, lines in zip(files, texts, strict=True)
    ]
