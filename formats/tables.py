"""From the rows of any table to units."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from formats import columns
from formats.columns import Layout, Row
from formats.model import Unit
from formats.segments import Segments
from language.errors import BadInput

_ROWS_SURVEYED = 200


def units(rows: Iterable[Row], segments: Segments, ragged: bool) -> tuple[str, Iterator[Unit]]:
    """The first column's language and the units.

    Unless rows may be `ragged`, one that is wider than the rest has a separator in its text, so
    that its cells cannot be trusted.
    """
    filled = _filled(rows, segments)
    if not (first := list(islice(filled, _ROWS_SURVEYED))):
        raise segments.error("the table is empty")
    try:
        layout = columns.layout(first, segments.options)
    except BadInput as error:
        raise segments.error(error.cause, first[0].line) from None
    for row in first:
        if row.line < layout.header_line:
            segments.note("skipped", "a row above the header", row.line)
    if not layout.header_line and not segments.options.columns and segments.options.header is None:
        order = ", ".join(f"column {at + 1} as {lang}" for lang, at in layout.langs.items())
        segments.note("warning", f"no header is found, so every row is read: {order}")
    used = {*layout.langs.values(), *layout.extras.values()}
    body = [row for row in first if row.line > layout.header_line]
    others = {at for row in body for at, cell in enumerate(row.cells) if cell.strip()} - used
    if others:
        numbers = ", ".join(str(at + 1) for at in sorted(others)[:20])
        segments.note("warning", f"these columns are not read: {numbers}")
    return next(iter(layout.langs)), _units(chain(body, filled), layout, segments, ragged)


def _filled(rows: Iterable[Row], segments: Segments) -> Iterator[Row]:
    for row in rows:
        if any(map(str.strip, row.cells)):
            yield row
        else:
            segments.note("skipped", "an empty row", row.line)


def _units(rows: Iterable[Row], layout: Layout, segments: Segments, ragged: bool) -> Iterator[Unit]:
    for line, cells in rows:
        if len(cells) > layout.width and not ragged and any(map(str.strip, cells[layout.width :])):
            cause = f"this row has {len(cells)} cells where the table has {layout.width}"
            raise segments.error(f"{cause}; put a text that holds the separator in quotes", line)
        texts = _picked(layout.langs, cells, segments, line)
        if segments.keeps(texts, line):
            meta = _picked(layout.extras, cells, segments, line) if layout.extras else None
            yield Unit(texts, meta or None)


def _picked(
    places: dict[str, int], cells: Sequence[str], segments: Segments, line: int
) -> dict[str, str]:
    return {
        key: text
        for key, at in places.items()
        if at < len(cells) and (text := segments.clean(cells[at], line))
    }
