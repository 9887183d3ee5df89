"""A stretch of text on one baseline, which is what the layout of a page is worked out from."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

# The dots and the page number in a table of contents.
LEADER = re.compile(r"(?<![.·…])(?<![.·…] ) ?(?:(?:[.·…] ?){5,}+\w{1,5}|(?:\. ){2,}+\d{1,4})$")


@dataclass(slots=True)
class Line:
    """On pages that read from right to left, `left` and `right` are mirrored."""

    text: str
    left: float
    right: float
    y: float
    size: float
    bold: bool
    # Its place in the order in which the page is drawn.
    drawn: int
    pagination: bool = False
    # It opens with a raised number, as a footnote does.
    marked: bool = False
    # Where the text around it starts and ends. Set when the reading order is known.
    margins: tuple[float, float] = (0, 0)
    opens_cell: bool = False

    def extended(self, other: "Line") -> "Line":
        larger = max(self, other, key=lambda line: len(line.text))
        return replace(
            self,
            text=f"{self.text} {other.text}",
            right=other.right,
            y=larger.y,
            size=larger.size,
            bold=self.bold and other.bold,
        )


def rows(lines: Iterable[Line]) -> list[list[Line]]:
    """Lines that stand side by side, from the top of the page down."""
    found: list[list[Line]] = []
    for line in sorted(lines, key=lambda line: line.y):
        if not found or line.y - found[-1][0].y > 0.5 * max(line.size, found[-1][0].size):
            found.append([])
        found[-1].append(line)
    return [sorted(row, key=lambda line: line.left) for row in found]
