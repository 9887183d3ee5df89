"""Which rows of a table are its title and header, and which columns its languages."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from formats.options import Options
from language import labels
from language.errors import BadInput


class Row(NamedTuple):
    line: int
    cells: Sequence[str]


class Layout(NamedTuple):
    """Rows up to `header_line` hold no text. `extras` has the columns of `tuid` and `note`."""

    langs: dict[str, int]
    extras: dict[str, int]
    header_line: int
    width: int


_SOURCE = "source|src|original|msgid|quelle|quelltext|ausgangstext|origen|origine|bron"
_TARGET = "target|tgt|trg|translation|translated|msgstr|ziel|zieltext|übersetzung|cible|traduction"
_TARGET += "|destino|traducción|traduzione|vertaling"
_ROLES = [
    re.compile(rf"(?:{words})(?:[ _-]?(?:text|segment|sentence|string|term))?", re.IGNORECASE)
    for words in (_SOURCE, _TARGET)
]
_EXTRAS = {"tuid": r"(?:segment[ _]?)?id|key|tuid|no\.?|nr\.?|#", "note": "notes?|comments?"}
_TITLE_ROWS = 8


def layout(rows: Sequence[Row], options: Options) -> Layout:
    """`rows` are the table's first rows that are not empty."""
    header = None if options.header is False else _header(rows, options)
    body = [row for row in rows if header is None or row.line > header.line]
    if options.columns:
        langs = _chosen(header, options)
    else:
        langs = (header and _headed(header, body, options)) or _by_position(body, options)
    if header is None:
        widths = Counter(len(row.cells) for row in rows if _filled(row) > 1)
        width = max(widths, key=lambda width: (widths[width], -width), default=1)
        return Layout(langs, {}, 0, max(width, max(langs.values()) + 1))
    extras = {
        key: at
        for key, pattern in _EXTRAS.items()
        for at, cell in enumerate(header.cells)
        if at not in langs.values() and re.fullmatch(pattern, cell.strip(), re.IGNORECASE)
    }
    return Layout(langs, extras, header.line, len(header.cells))


def named(header: Row, body: Sequence[Row], options: Options) -> dict[str, int]:
    """The column of each language, as far as the options or the header's words tell."""
    if options.columns:
        return _chosen(header, options)
    return _headed(header, body, options) or _languages(header, body, options)


def is_header(row: Row, options: Options) -> bool:
    """Whether the row beyond doubt names columns of text."""
    found = _languages(row, [], options)
    if not options.langs:
        return len(found) > 1 or len(_roles(row)) == 2
    asked = {labels.among(tag, options.langs) for tag in found} - {None}
    return len(asked) >= min(2, len(options.langs)) or len(_roles(row)) == 2


def _filled(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row.cells)


def _header(rows: Sequence[Row], options: Options) -> Row | None:
    names = {column.casefold() for column in options.columns if not column.isdecimal()}
    wide = [row for row in rows[:_TITLE_ROWS] if _filled(row) > 1] or rows[:1]
    for row in wide[:3]:
        if is_header(row, options) or names & {cell.strip().casefold() for cell in row.cells}:
            return row
    first = wide[0]
    if options.header or len(_languages(first, [], options)) > 1 or names:
        return first
    # Words above a column of numbers are its heading.
    below = [row for row in rows if row.line > first.line]
    numbered = (
        at for at, cell in enumerate(first.cells) if _is_extra(cell) and _numeric(below, at)
    )
    return first if any(True for _ in numbered) else None


def _is_extra(cell: str) -> bool:
    return bool(re.fullmatch(_EXTRAS["tuid"], cell.strip(), re.IGNORECASE))


def _languages(header: Row, body: Sequence[Row], options: Options) -> dict[str, int]:
    found: dict[str, int] = {}
    for at, cell in enumerate(header.cells):
        if not (tag := labels.in_heading(cell.strip(), options.langs)):
            continue
        # “id” and “no” are Indonesian and Norwegian only if asked for, or above running text.
        if _is_extra(cell) and not labels.among(tag, options.langs) and not _wordy(body, at):
            continue
        found.setdefault(tag, at)
    return found


def _roles(header: Row) -> list[int]:
    found = (
        next((at for at, cell in enumerate(header.cells) if role.fullmatch(cell.strip())), None)
        for role in _ROLES
    )
    return [at for at in found if at is not None]


def _values(rows: Sequence[Row], at: int) -> list[str]:
    return [value for row in rows if at < len(row.cells) and (value := row.cells[at].strip())]


def _wordy(rows: Sequence[Row], at: int) -> bool:
    values = _values(rows, at)
    return sum(" " in value for value in values) * 2 > len(values)


def _numeric(rows: Sequence[Row], at: int) -> bool:
    return all(re.fullmatch(r"[-+\d.,:/ %eET]*\d[.%]?", value) for value in _values(rows, at))


def _headed(header: Row, body: Sequence[Row], options: Options) -> dict[str, int]:
    found = _languages(header, body, options)
    if len(roles := _roles(header)) == 2 and len(found) < 2:
        if len(options.langs) not in (1, 2):
            raise BadInput("the header names no languages; name the source and target language")
        return dict(zip(options.langs, roles, strict=False))
    if len(found) < min(2, len(options.langs) or 2):
        return {}
    # A column headed `English` serves a person who asks for `en-GB`.
    vaguer = {
        tag: asked
        for tag in found
        if (asked := labels.among(tag, options.langs)) and asked.startswith(f"{tag}-")
    }
    return {
        vaguer[t] if t in vaguer and vaguer[t] not in found else t: at for t, at in found.items()
    }


def _by_position(body: Sequence[Row], options: Options) -> dict[str, int]:
    if not options.langs:
        raise BadInput("no header names the languages of the columns; name them, as in en,de")
    wide = [row for row in body if _filled(row) > 1] or body
    used = [
        at
        for at in range(max((len(row.cells) for row in wide), default=0))
        if len(_values(wide, at)) * 2 > len(wide)
    ]
    if len(used) > len(options.langs):
        used = [at for at in used if not _numeric(wide, at)]
    if len(used) != len(options.langs):
        has = "one column" if len(used) == 1 else f"{len(used)} columns"
        raise BadInput(
            f"the table has {has} of text, and no header says which hold "
            f"{' and '.join(options.langs)}; choose the columns by number, as in 2,3"
        )
    return dict(zip(options.langs, used, strict=True))


def _chosen(header: Row | None, options: Options) -> dict[str, int]:
    headings = [cell.strip() for cell in header.cells] if header else []
    folded = [heading.casefold() for heading in headings]
    places = []
    for column in options.columns:
        if column.casefold() in folded and not column.isdecimal():
            places.append(folded.index(column.casefold()))
        elif column.isdecimal() and int(column) > 0:
            places.append(int(column) - 1)
        else:
            has = f"; the header has {', '.join(filter(None, headings))[:200]}" if header else ""
            raise BadInput(f"there is no column “{column}”{has}")
    langs = options.langs or [
        tag for at in places if at < len(headings) and (tag := labels.in_heading(headings[at]))
    ]
    if not len(set(langs)) == len(set(places)) == len(places):
        raise BadInput("name one language for each column, and each column once")
    return dict(zip(langs, places, strict=True))
