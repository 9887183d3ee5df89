"""Reading Excel workbooks."""

import re
import warnings
from collections.abc import Iterator
from datetime import datetime, time
from itertools import chain, islice
from typing import Any

from formats import containers, decoding, tables
from formats.columns import Row
from formats.model import File, Memory, Unit
from formats.options import Options
from formats.report import Report
from formats.segments import Segments
from formats.xlsx_writing import SHEET_ROWS
from language.errors import BadInput
from language.text import clean

_WIDEST = 256
# Excel writes what XML cannot hold as _x000D_, and guards text that looks so with _x005F_.
_ESCAPED = re.compile(r"_x(00[01][0-9A-F]|005F)_", re.IGNORECASE)


def read(file: File, options: Options, report: Report) -> Memory:
    _check_package(file, options)
    units = _units(file, Segments(file.name, options, report))
    return Memory(file.name, "xlsx", "", units)


def _check_package(file: File, options: Options) -> None:
    """openpyxl holds all shared strings in memory, and its parser would expand entities."""
    limits = options.limits
    with containers.open_zip(file, containers.Budget(limits)) as package:
        for part in package.infolist():
            # A sheet is read row by row, but one that shrinks a hundredfold may be a single cell.
            dense = part.file_size > 100 * part.compress_size
            held = dense or "worksheets/" not in part.filename
            if held and part.file_size * (32 if dense else 4) > limits.converter_bytes:
                raise limits.refusal("converter_bytes", "the workbook needs more memory", file.name)
            with package.open(part) as stream:
                if "<!DOCTYPE" in decoding.glimpse(stream.read(2**16)):
                    raise BadInput("the workbook has a DTD, which Excel never writes", file.name)


def _units(file: File, segments: Segments) -> Iterator[Unit]:
    from openpyxl import load_workbook

    with file.path.open("rb") as stream:
        try:
            with warnings.catch_warnings(action="ignore"):
                book = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        except Exception as error:  # openpyxl raises whatever a damaged part leads to
            raise _damaged(segments, error) from None
        unread: dict[str, BadInput] = {}
        for number, sheet in enumerate(book.worksheets):
            segments.report.advance(number, len(book.worksheets))
            rows = _rows(sheet, segments)
            # Damage shows on reading; only a sheet that is whole but not a table is passed over.
            first = list(islice(rows, 1000))
            try:
                _, units = tables.units(chain(first, rows), segments, ragged=True)
            except BadInput as error:
                unread[sheet.title] = error
                continue
            yield from units
    if unread and len(unread) == len(book.worksheets):
        raise max(unread.values(), key=lambda error: error.line is not None)
    for title, cause in unread.items():
        if cause.line:
            segments.note("skipped", f"the sheet “{title}”: {cause.cause}")


def _rows(sheet: Any, segments: Segments) -> Iterator[Row]:
    # Some tools state a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    try:
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            if number > SHEET_ROWS:
                raise ValueError("a sheet has more rows than Excel allows")
            yield Row(number, [_text(value) for value in values[:_WIDEST]])
    except Exception as error:
        raise _damaged(segments, error) from None


def _damaged(segments: Segments, error: Exception) -> BadInput:
    return segments.error(f"the workbook is damaged ({clean(str(error))[:120]})")


def _text(value: object) -> str:
    if isinstance(value, str):
        return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), value) if "_x" in value else value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return "" if value is None else str(value)
