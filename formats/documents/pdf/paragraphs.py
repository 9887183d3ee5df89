"""From lines in reading order to paragraphs, across columns and pages."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from formats.documents.pdf.lines import LEADER, Line
from formats.documents.wrapping import LIST_ITEM, ends_sentence, starts_small

# A paragraph may resume after this many others: the cells and the caption of a table, say.
_INTERRUPTIONS = 40
_NOTE_LABEL = re.compile(r"(?:\d{1,3}|[*∗†‡]) ?(?=[^\W\d])")


def split_off_notes(column: list[Line], body_size: float) -> tuple[list[Line], list[Line]]:
    """The column's text, and the footnotes in smaller type at its end."""
    small = len(column)
    while small and column[small - 1].size < 0.93 * body_size:
        small -= 1
    for start in range(small, len(column)):
        line = column[start]
        below = start > 0 and line.y - column[start - 1].y > 1.3 * line.size
        if line.marked or (below and start == small and _NOTE_LABEL.match(line.text)):
            return column[:start], [_unlabelled(note) for note in column[start:]]
    return column, []


def _unlabelled(line: Line) -> Line:
    label = _NOTE_LABEL.match(line.text)
    if line.marked or not label or starts_small(line.text[label.end() :]):
        return line
    return replace(line, text=line.text[label.end() :], marked=True)


def paragraphs(columns: Sequence[list[Line]]) -> list[list[str]]:
    """The lines of each paragraph."""
    leading = _leading(columns)
    found: list[list[Line]] = []
    # The paragraph that a column ended in the middle of.
    interrupted: tuple[int, list[Line]] | None = None
    current: list[Line] = []
    for column in columns:
        if current and not ends_sentence(current[-1].text) and _is_full(current[-1], "word"):
            interrupted = (len(found), current)
        for line in column:
            if current and _continues(current, line, line is column[0], leading):
                current.append(line)
                if interrupted and interrupted[1] is current:
                    interrupted = None
            elif interrupted and _resumes(interrupted, line, len(found)):
                current, interrupted = interrupted[1], None
                current.append(line)
            else:
                found.append(current := [line])
    return [[LEADER.sub("", line.text) for line in paragraph] for paragraph in found]


def _leading(columns: Iterable[list[Line]]) -> dict[int, float]:
    """For each size of type, the usual distance between two lines of one sentence."""
    distances: defaultdict[int, Counter[float]] = defaultdict(Counter)
    for column in columns:
        for line, following in pairwise(column):
            distance = following.y - line.y
            if 0.8 < distance / line.size < 3 and not ends_sentence(line.text):
                weight = 5 if starts_small(following.text) else _is_full(line, following.text)
                distances[round(line.size)][round(distance, 1)] += weight
    return {size: seen.most_common(1)[0][0] for size, seen in distances.items() if seen.total()}


def _resumes(interrupted: tuple[int, list[Line]], line: Line, count: int) -> bool:
    since, paragraph = interrupted
    return (
        count - since <= _INTERRUPTIONS
        and starts_small(line.text)
        and _same_size(paragraph[-1], line)
        and abs(_width(paragraph[-1]) - _width(line)) < 2 * line.size
    )


def _width(line: Line) -> float:
    return line.margins[1] - line.margins[0]


def _same_size(line: Line, other: Line) -> bool:
    return abs(line.size - other.size) < 0.08 * line.size


def _is_full(line: Line, following: str, slack: float = 1.0) -> bool:
    """Whether the next word would not have fitted. `slack` is in ems."""
    word = following.split(maxsplit=1)[0]
    length = 2 if word[0] > "\u2e7f" else min(len(word), 25)
    return line.margins[1] - line.right < (0.55 * length + slack) * line.size


def _continues(paragraph: list[Line], line: Line, turned: bool, leading: dict[int, float]) -> bool:
    """Whether `line` goes on with the paragraph. `turned`: it is the first of its column."""
    last = paragraph[-1]
    runs_on = starts_small(line.text) and not ends_sentence(last.text)
    if line.marked or (line.opens_cell and not runs_on) or LEADER.search(last.text):
        return False
    # A heading differs from its text, but so does a line that is all code or all emphasis.
    changes = not _same_size(last, line) or last.bold != line.bold
    if changes and (turned or not _wraps_into(last, line)):
        return False
    if not turned and not _is_just_below(last, line, leading):
        return False
    if LIST_ITEM.match(line.text):
        listed = LIST_ITEM.match(paragraph[0].text) and line.left < paragraph[0].left + 1
        if listed or ends_sentence(last.text) or not _is_full(last, line.text):
            return False
    if runs_on:
        return not turned or _is_full(last, line.text, slack=_width(last) / last.size / 3)
    leaves_cell = last.margins != line.margins and last.left - line.left > 5 * line.size
    if leaves_cell and not turned:
        return False
    if not ends_sentence(last.text):
        centred = (
            abs(last.left + last.right - line.left - line.right) < 2 < abs(last.left - line.left)
        )
        return _is_full(last, line.text, slack=3) or (
            centred and len(last.text) > 30 and not turned
        )
    indent = line.left - (line.margins[0] if turned else last.left)
    hanging = len(paragraph) == 1 and LIST_ITEM.match(last.text)
    return _is_full(last, line.text, slack=0.3) and (indent < 0.6 * line.size or bool(hanging))


def _wraps_into(last: Line, line: Line) -> bool:
    close = abs(last.size - line.size) < 0.2 * last.size and not ends_sentence(last.text)
    return (
        close and _is_full(last, line.text) and (starts_small(line.text) or last.bold == line.bold)
    )


def _is_just_below(last: Line, line: Line, leading: dict[int, float]) -> bool:
    usual = leading.get(round(last.size), 1.25 * last.size)
    overlaps = line.left < last.right and last.left < line.right + 4 * line.size
    # A formula or a tall letter pushes the lines of a sentence a little apart.
    tolerance = 1.15 if ends_sentence(last.text) or not starts_small(line.text) else 1.45
    return overlaps and 0 < line.y - last.y < tolerance * usual
