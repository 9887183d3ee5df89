"""TSV and CSV, with a tab, comma, semicolon or bar between cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import BinaryIO, NamedTuple

from formats import columns, decoding, tables
from formats.columns import Row
from formats.model import File, Memory, Unit
from formats.options import Options
from formats.output import write_lines
from formats.report import Report
from formats.segments import Segments

_DELIMITERS = ("\t", ";", ",", "|")
FAST_ALIGN = " ||| "
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\r?\n', re.IGNORECASE)
_ROWS_SURVEYED = 200
# The module's own limit is for the whole process; ours is checked on lines and cells.
csv.field_size_limit(max(csv.field_size_limit(), 2**25))


class Dialect(NamedTuple):
    delimiter: str
    quoted: bool
    # Whether a header names the columns, and the share of rows that are equally wide.
    headed: bool = False
    regularity: float = 0.0


def sniff(head: str, options: Options) -> Dialect | None:
    """The likeliest way in which a file that starts with `head` is a table."""
    if hint := _EXCEL_HINT.match(head):
        return Dialect(hint[1], True, True, 1.0)
    if len(head) > 2**13:
        head = head[: max(head.rfind("\n"), head.rfind("\r"))]
    found = [_measure(head, mark, options) for mark in (FAST_ALIGN, *_DELIMITERS) if mark in head]
    # Text seldom holds a tab, so one that stands in most rows is the separator.
    return max(
        (dialect for dialect in found if dialect.regularity),
        key=lambda d: (d.headed, d.regularity + 0.4 * (d.delimiter in ("\t", FAST_ALIGN))),
        default=None,
    )


def _measure(head: str, delimiter: str, options: Options) -> Dialect:
    quoted = _has_quoted_cells(head, options) if delimiter == "\t" else delimiter != FAST_ALIGN
    lines = io.StringIO(head, newline=decoding.line_end(head))
    split = _split(lines, Dialect(delimiter, quoted), strict=False)
    try:
        rows = list(islice((row for row in split if any(row.cells)), _ROWS_SURVEYED))
    except csv.Error:
        return Dialect(delimiter, quoted)
    wide = [row for row in rows if len(row.cells) > 1]
    if not wide:
        return Dialect(delimiter, quoted)
    regularity = Counter(len(row.cells) for row in wide).most_common(1)[0][1] / len(rows)
    headed = columns.is_header(wide[0], replace(options, langs=())) or any(
        columns.is_header(row, options) for row in wide[:8]
    )
    # A comma in running text has a space after it, and one between cells has none.
    spaced = sum(any(re.match(' [^"]', cell) for cell in row.cells[1:]) for row in wide) / len(wide)
    if not headed and delimiter not in ("\t", FAST_ALIGN) and (spaced > 0.5 or regularity < 0.5):
        return Dialect(delimiter, quoted)
    return Dialect(delimiter, quoted, headed, regularity)


def _has_quoted_cells(head: str, options: Options) -> bool:
    """Plain TSV has no quoting, but spreadsheets and data frames quote as they do in CSV."""
    if '"' not in head:
        return False
    cells = re.findall(r'(?:"(?:[^"]|"")*+"(?=[\t\r\n]|\Z)|[^\t\r\n]+)', head)
    if len(head) > 2**13:
        cells = cells[:-3]
    with_quotes = [cell for cell in cells if '"' in cell]
    if not all(re.fullmatch(r'"(?:[^"]|"")*+"', cell) for cell in with_quotes):
        return False
    inner = [cell[1:-1] for cell in with_quotes]
    # A quotation that opens in one pair and closes in a later one also spans tabs and lines.
    if any("\t" in text and "\n" in text for text in inner):
        return False
    if any('""' in text or "\n" in text for text in inner):
        return True
    if columns.is_header(Row(1, [text for text in inner[:8] if text]), options):
        return True
    bare = [cell for cell in cells if '"' not in cell]
    if len(inner) > 4 and all(cell.isdecimal() for cell in bare):
        return True
    # Excel, which ends lines with CRLF, also quotes every cell that holds a comma.
    commas = all("," in text for text in inner) and not any("," in cell for cell in bare)
    return commas and "\r\n" in head


def _split(lines: Iterable[str], dialect: Dialect, strict: bool = True) -> Iterator[Row]:
    if not dialect.quoted:
        for number, line in enumerate(lines, 1):
            yield Row(number, line.rstrip("\r\n").split(dialect.delimiter))
        return
    reader = csv.reader(lines, delimiter=dialect.delimiter, strict=strict, skipinitialspace=strict)
    number = 1
    try:
        for cells in reader:
            yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        raise csv.Error(str(error), number) from None


def read(file: File, options: Options, report: Report) -> Memory:
    with decoding.open_text(file, options, Report(), newline="") as stream:
        head = stream.read(2**16)
    dialect = sniff(head, options) or Dialect("\t", quoted=False)
    segments = Segments(file.name, options, report)
    if dialect.delimiter == "\t" and dialect.quoted:
        segments.note("warning", "quotation marks around cells are read as a spreadsheet's quoting")
    source, units = tables.units(_rows(file, head, dialect, segments), segments, ragged=False)
    return Memory(file.name, "tsv" if dialect.delimiter == "\t" else "csv", source, units)


def _rows(file: File, head: str, dialect: Dialect, segments: Segments) -> Iterator[Row]:
    options, report, size = segments.options, segments.report, file.path.stat().st_size
    with decoding.open_text(file, options, report, newline=decoding.line_end(head)) as stream:
        rows = _split(segments.lines(stream), dialect)
        try:
            for row in islice(rows, 1 if _EXCEL_HINT.match(head) else 0, None):
                if not row.line % 4096:
                    report.advance(stream.buffer.tell(), size)
                yield row
        except csv.Error as error:
            message, line = error.args
            if "field limit" in message:
                raise segments.too_long(line) from None
            raise segments.error(_explain(message), line) from None


def _explain(message: str) -> str:
    if "end of data" in message:
        return "a quotation mark opens a cell and none closes it; the file may be truncated"
    if "new-line" in message:
        return "a cell holds a line break and is not in quotes"
    return 'text follows a closing quotation mark; inside a quoted cell, write a mark twice ("")'


def write_tsv(units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO) -> None:
    write_lines(("\t".join([unit.texts.get(lang, "") for lang in langs]) for unit in units), stream)


def write_csv(units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO) -> None:
    """With a byte-order mark, without which Excel does not read UTF-8."""
    stream.write(f"\ufeff{','.join(langs)}\r\n".encode())
    rows = (",".join([_cell(unit.texts.get(lang, "")) for lang in langs]) for unit in units)
    write_lines((row + "\r" for row in rows), stream)


def _cell(text: str) -> str:
    # A tab in front keeps a spreadsheet from running the text as a formula; readers trim it.
    guard = "\t" if text.startswith(("=", "+", "-", "@")) else ""
    return '"' + guard + text.replace('"', '""') + '"'
