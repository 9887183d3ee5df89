"""Running heads, running feet and page numbers: what repeats at the edge of the pages."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise

from formats.documents.pdf.lines import Line, rows

_NUMBER = re.compile(r"\d{1,6}")
_PAGE_NUMBER = re.compile(
    r"[-–—\[(|\s]*(?:(?i:page|p\.|seite|página|pagina|sida|side|strana|strona|стр\.|第)\s*)?"
    r"(?:\d{1,4}|x{0,3}(?:ix|iv|v?i{1,3}|v|x))(?:\s*(?:/|\w{1,4})\s*\d{1,4})?[-–—\])|\s页頁]*"
)
_MOST_ROWS = 4
Row = list[Line]


def without_furniture(
    pages: Sequence[list[Line]], body_size: float
) -> tuple[list[list[Line]], int]:
    """The pages without it, and the number of lines removed."""
    edges = []
    for number, page in enumerate(pages):
        found = rows(line for line in page if not line.pagination)
        edges += [(number, _set_apart(found)), (number, _set_apart(found[::-1]))]
    seen = Counter(
        key
        for _, key in {
            (number, key)
            for number, edge in edges
            for row in edge
            for key in _keys(row, number, body_size)
        }
    )
    needed = 2 if len(pages) <= 6 else 3

    def repeats(row: Row, number: int) -> bool:
        return any(seen[key] >= needed for key in _keys(row, number, body_size))

    # Heads that name the section change, but stand where the others do.
    places = Counter(_place(row) for number, edge in edges for row in edge if repeats(row, number))
    unwanted = {id(line) for page in pages for line in page if line.pagination}
    for number, edge in edges:
        for row in edge:
            alone = len(row) == 1 and row[0].size < 1.3 * body_size and row is edge[0]
            if not (
                repeats(row, number)
                or (alone and _PAGE_NUMBER.fullmatch(row[0].text))
                or places[_place(row)] >= max(3, len(pages) / 2)
            ):
                break
            unwanted.update(map(id, row))
    kept = [[line for line in page if id(line) not in unwanted] for page in pages]
    return kept, len(unwanted)


def _set_apart(found: Sequence[Row]) -> Sequence[Row]:
    """The first rows, as far as a gap that is wider than the space between lines of text."""
    count = 0
    for index, (row, following) in enumerate(pairwise(found[: _MOST_ROWS + 1]), 1):
        if abs(following[0].y - row[0].y) > 1.6 * min(row[0].size, following[0].size):
            count = index
    # The last row that is left is never furniture, unless the page has nothing else.
    return found[:count] if len(found) > 1 else found


def _place(row: Row) -> tuple[int, int]:
    return round(row[0].y / 3), round(row[0].size)


def _keys(row: Row, page: int, body_size: float) -> Iterator[Hashable]:
    """Two rows have a key in common if they differ at most in a number that counts the pages."""
    text, place = " ".join(line.text for line in row), _place(row)
    yield place, text
    # "Chapter 2" on page 2 is a heading, and a sentence with a number in it is text.
    if row[0].size > 1.15 * body_size or (len(text) > 40 and text.endswith(".")):
        return
    for found in _NUMBER.finditer(text):
        offset = int(found[0]) - page
        yield place, text[: found.start()], offset, text[found.end() :]
    for line in (row[0], row[-1]):
        if _NUMBER.fullmatch(line.text):
            yield place, int(line.text) - page
