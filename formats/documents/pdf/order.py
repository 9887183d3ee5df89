"""The order in which a page is read: column by column, and in tables cell by cell."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import pairwise
from statistics import median

from formats.documents.pdf.lines import LEADER, Line, rows
from formats.documents.wrapping import LIST_ITEM, ends_sentence

# In ems: narrower text than this is a column of a table rather than of the page.
_NARROWEST = 9
_GUTTERS_TRIED = 12


def columns(lines: list[Line], layout: str) -> Iterator[list[Line]]:
    """The page's columns and the stretches above and below them, each in reading order."""
    for part in _parts(lines, layout) if layout != "rows" else [lines]:
        if part:
            yield _in_order(part, by_row=layout == "rows")


def _parts(lines: list[Line], layout: str) -> Iterator[list[Line]]:
    starts = Counter(round(line.left) for line in lines)
    for x in [x for x, count in starts.most_common(_GUTTERS_TRIED) if count > 1]:
        bands = list(_bands(lines, x - 1.5))
        sides = [_sides(band, x - 1.5, layout) for band in bands]
        if not any(sides):
            continue
        across: list[Line] = []
        for band, both in zip(bands, sides, strict=True):
            if both:
                for part in (across, *both):
                    yield from _parts(part, layout)
                across = []
            else:
                across += band
        yield from _parts(across, layout)
        return
    yield lines


def _bands(lines: list[Line], x: float) -> Iterator[list[Line]]:
    """The page, cut above and below whatever crosses `x`."""
    band: list[Line] = []
    before: list[Line] = []
    for row in rows(lines):
        crosses = any(line.left < x < line.right for line in row)
        # The short last line of a wide paragraph belongs with that paragraph.
        trails = bool(before) and row[-1].right < x and row[0].y - before[0].y < 1.5 * row[0].size
        if crosses or trails:
            yield from (band, row)
            band = []
        else:
            band += row
        before = row if crosses else []
    yield band


def _sides(band: list[Line], x: float, layout: str) -> tuple[list[Line], list[Line]] | None:
    first = [line for line in band if line.left < x]
    second = [line for line in band if line.left >= x]
    if len(first) < 2 or not second or any(line.right > x for line in first):
        return None
    straight = sum(line.left < x + 3 for line in second) >= len(rows(second)) / 4
    if min(line.y for line in second) > max(line.y for line in first) or not straight:
        return None
    if layout == "columns":
        return None if all(len(line.text) < 5 for line in first) else (first, second)
    size = median(line.size for line in band)
    widths = [max(o.right for o in side) - min(o.left for o in side) for side in (first, second)]
    if min(widths) < _NARROWEST * size or _is_table(first, second):
        return None
    joined = [row[-1].right - row[0].left for row in rows(first) if _is_unbroken(row)]
    full = sum(width > 0.7 * widths[0] for width in joined)
    return (first, second) if full >= max(2, len(rows(first)) * 0.4) else None


def _is_unbroken(row: list[Line]) -> bool:
    return sum(line.right - line.left for line in row) > 0.75 * (row[-1].right - row[0].left)


def _is_table(first: list[Line], second: list[Line]) -> bool:
    """A table is drawn from side to side, and its rows start level with each other."""
    drawn = sorted([(line.drawn, 0) for line in first] + [(line.drawn, 1) for line in second])
    returns = sum(one[1] > other[1] for one, other in pairwise(drawn))
    if returns < 1:
        return False
    # Columns that are drawn a row at a time still break their lines in mid-sentence.
    running = sum(
        not ends_sentence(one[-1].text) and not other[0].text[0].isupper()
        for one, other in pairwise(rows(first))
    )
    return returns < 0.7 * min(len(first), len(second)) - 1 or running < 0.3 * len(rows(first))


def _in_order(lines: list[Line], by_row: bool) -> list[Line]:
    starts = Counter(round(line.left) for line in lines)
    found = rows(lines)
    [(edge, flush)] = Counter(round(row[-1].right / 2) for row in found).most_common(1)
    justified_to = 2 * edge if flush > max(3, len(found) / 3) else None
    found = [
        [reduce(Line.extended, row)] if _is_stretched(row, justified_to) else _cells(row, starts)
        for row in found
    ]
    whole = (min(line.left for line in lines), max(line.right for line in lines))
    rank = {id(line): (number, line.left) for number, row in enumerate(found) for line in row}
    beside = {id(line) for row in found if len(row) > 1 for line in row}
    cells = [line for row in found for line in row]
    blocks = [[line] for line in cells] if by_row else _blocks(cells, beside)
    neighbours = {id(one): other.left - one.size for row in found for one, other in pairwise(row)}
    for block in blocks:
        left, rights = min(line.left for line in block), sorted(line.right for line in block)
        margins = whole
        if len(block) > 2 and rights[-1] - left > 18 * block[0].size:
            margins = (left, rights[len(rights) * 9 // 10])
        elif id(block[0]) in beside:
            margins = (left, neighbours.get(id(block[0]), whole[1]))
        for line in block:
            line.margins = margins
        block[0].opens_cell = id(block[0]) in beside and not by_row
    return [line for block in sorted(blocks, key=lambda b: rank[id(b[0])]) for line in block]


def _is_stretched(row: list[Line], edge: float | None) -> bool:
    """A justified line of few words has spaces as wide as a table's, but all of one width."""
    gaps = [other.left - one.right for one, other in pairwise(row)]
    if edge is None or not gaps or abs(row[-1].right - edge) > 3:
        return False
    words = all(" " not in line.text and not line.text[-1].isdigit() for line in row)
    size = row[0].size
    return max(gaps) - min(gaps) < 0.2 * size and max(gaps) < (12 if words else 2) * size


def _cells(row: list[Line], starts: Counter[int]) -> list[Line]:
    """Join what only stretched spaces or a label's tab keep apart."""
    cells = [row[0]]
    for line in row[1:]:
        last = cells[-1]
        distance = (line.left - last.right) / line.size
        label = len(last.text) < 9 and not any(map(str.isalpha, last.text))
        label = label or bool(LIST_ITEM.fullmatch(last.text + " "))
        joined = last.extended(line)
        aligned = starts[round(line.left)] > 1
        if distance < (3 if label or not aligned else 1.0) or LEADER.search(joined.text):
            cells[-1] = joined
        else:
            cells.append(line)
    return cells


def _blocks(lines: Sequence[Line], beside: set[int]) -> list[list[Line]]:
    """Lines that are drawn one after another, each just below the last."""
    blocks: list[list[Line]] = []
    for line in sorted(lines, key=lambda line: line.drawn):
        last = blocks[-1][-1] if blocks else None
        if (
            last
            and 0 < line.y - last.y < 2.5 * line.size
            and line.left < last.right
            and last.left < line.right
            # Text above a table does not run on into its first cell.
            and (id(line) not in beside or id(last) in beside)
        ):
            blocks[-1].append(line)
        else:
            blocks.append([line])
    return blocks
