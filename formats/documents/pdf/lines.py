"""From a page's glyphs to stretches of text on one baseline."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from statistics import median_high

from formats.documents.pdf.glyphs import Glyph
from formats.documents.wrapping import gap

# In ems: a gap that is a space, and one that may be a gutter or the edge of a cell.
_SPACE, _APART = 0.13, 0.85
_RIGHT_TO_LEFT = re.compile("[\u0590-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_PRESENTATION_FORMS = re.compile("[\u2e80-\u2fd5\ufb1d-\ufdff\ufe70-\ufefc]+")
# The dots and the page number in a table of contents.
LEADER = re.compile(r"(?<![.·…])(?<![.·…] ) ?(?:(?:[.·…] ?){5,}+\w{0,5}|(?:\. ){2,}+\d{1,4})$")
_NOTE_MARK = re.compile(r"[\d*∗†‡,]+")
_MARKABLE = re.compile(r"(?:[^\W\d]{3}|[^\W\d][.,;:!?]+|[)”’\"»][.,;:]?|\d\d[.,;:]|。)$")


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


class Assembler:
    """Counts what it leaves out, over all pages."""

    def __init__(self) -> None:
        self.left_out: Counter[str] = Counter()

    def lines(self, glyphs: Sequence[Glyph]) -> list[Line]:
        if not glyphs:
            return []
        [(angle, _)] = Counter(glyph.angle for glyph in glyphs).most_common(1)
        turned = groupby(glyphs, key=lambda glyph: glyph.angle != angle)
        self.left_out["lines that run across the text"] += sum(other for other, _ in turned)
        upright = [glyph for glyph in glyphs if glyph.angle == angle]
        text = "".join(glyph.text for glyph in upright)
        mirrored = 2 * len(_RIGHT_TO_LEFT.findall(text)) > sum(map(str.isalpha, text))
        found = [self._line(drawn, run, mirrored) for drawn, run in _mended(list(_runs(upright)))]
        return [line for line in found if line.text]

    def _line(self, drawn: int, run: list[Glyph], mirrored: bool) -> Line:
        inked = [glyph for glyph in run if not glyph.text.isspace()]
        size, y = median_high(g.size for g in inked), median_high(g.y for g in inked)
        left, right = min(g.left for g in inked), max(g.right for g in inked)
        raised = [g.size < 0.9 * size and y - g.y > 0.15 * size for g in run]
        if any(_RIGHT_TO_LEFT.match(glyph.text) for glyph in run):
            text, marked = _in_reading_order(run, mirrored), False
        else:
            text, marked = self._without_marks(_spaced(run), raised)
        text = _PRESENTATION_FORMS.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
        left, right = (-right, -left) if mirrored else (left, right)
        bold, pagination = all(g.bold for g in inked), all(g.pagination for g in inked)
        return Line(
            " ".join(text.split(" ")).strip(), left, right, y, size, bold, drawn, pagination, marked
        )

    def _without_marks(self, letters: list[str], raised: list[bool]) -> tuple[str, bool]:
        """A raised number after a word points to a note; after a unit, as in m², it does not."""
        text, marked = "", False
        for high, group in groupby(zip(raised, letters, strict=True), key=lambda pair: pair[0]):
            part = "".join(letter for _, letter in group)
            if high and _NOTE_MARK.fullmatch(part.strip()) and (not text or _MARKABLE.search(text)):
                marked = marked or not text
                self.left_out["footnote marks"] += bool(text)
                part = part[len(part.rstrip()) :]
            text += part
        return text, marked


def _runs(glyphs: Sequence[Glyph]) -> Iterator[list[Glyph]]:
    """Glyphs that are drawn one after another and stand next to each other."""
    run: list[Glyph] = []
    left = right = 0.0
    for glyph in glyphs:
        if run:
            last = run[-1]
            size = max(glyph.size, last.size)
            distance = max(glyph.left - right, left - glyph.right)
            if abs(glyph.y - last.y) > 0.55 * size or distance > _APART * min(size, 2 * glyph.size):
                yield run
                run = []
            elif glyph.text == last.text and _overprints(glyph, last):
                continue
        if glyph.text.isspace():
            # A space is not ink: a string of them is a gap like any other.
            run += [glyph] if run else []
            continue
        left, right = (
            (min(left, glyph.left), max(right, glyph.right)) if run else (glyph.left, glyph.right)
        )
        run.append(glyph)
    if run:
        yield run


def _overprints(glyph: Glyph, other: Glyph) -> bool:
    """Some programs make text bold by drawing it twice."""
    return abs(glyph.left - other.left) < 0.3 * (glyph.right - glyph.left)


def _mended(runs: list[list[Glyph]]) -> Iterator[tuple[int, list[Glyph]]]:
    """Join runs that touch though they are drawn at different times."""
    boxes = []
    for drawn, run in enumerate(runs):
        inked = [glyph for glyph in run if not glyph.text.isspace()]
        left, right = min(g.left for g in inked), max(g.right for g in inked)
        middle, text = inked[len(inked) // 2], "".join(glyph.text for glyph in run)
        boxes.append(Line(text, left, right, middle.y, middle.size, False, drawn))
    for row in rows(boxes):
        last, run = row[0], runs[row[0].drawn]
        drawn = last.drawn
        for box in row[1:]:
            size = min(box.size, last.size)
            if box.text == last.text and box.left - last.left < 0.2 * size:
                continue
            if -0.5 * size < box.left - last.right < 0.6 * size:
                run, drawn = run + runs[box.drawn], min(drawn, box.drawn)
            else:
                yield drawn, run
                run, drawn = runs[box.drawn], box.drawn
            last = box
        yield drawn, run


def _spaced(run: Sequence[Glyph]) -> list[str]:
    """The text of each glyph, with a space in front where there is a gap."""
    letters, right, before = [], run[0].right, ""
    for glyph in run:
        apart = glyph.left - right > _SPACE * glyph.size and before.strip() and glyph.text.strip()
        letters.append((gap(before, glyph.text) if apart else "") + glyph.text)
        right, before = max(right, glyph.right), glyph.text or before
    return letters


def _in_reading_order(run: Sequence[Glyph], mirrored: bool) -> str:
    """Arabic and Hebrew are stored as they are seen, so their stretches are turned round."""
    seen = sorted(run, key=lambda glyph: glyph.left + glyph.right)
    letters = [
        part for text in _spaced(seen) for part in ([" ", text[1:]] if text[:1] == " " else [text])
    ]
    letters = [letter for letter in letters if letter]
    kinds = "".join(
        "R" if _RIGHT_TO_LEFT.match(t) else "D" if t[0].isdigit() else "L" if t[0].isalpha() else
        " " if t.isspace() else "."
        for t in letters
    )  # fmt: skip
    if mirrored:
        letters, kinds = letters[::-1], kinds[::-1]
    for found in re.finditer(r"[LD][LD. ]*L|D[D.]*D" if mirrored else r"R[R. ]*R", kinds):
        letters[found.start() : found.end()] = letters[found.start() : found.end()][::-1]
    text = "".join(letters)
    # Some programs store the bracket that is meant, others the one that is seen.
    if re.search(r"(?:^| )\)\w|\w\((?:$|[ .,،])", text):
        text = text.translate(str.maketrans("()", ")("))
    return text
