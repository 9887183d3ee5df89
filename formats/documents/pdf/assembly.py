"""From a page's glyphs to its lines."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median_high

from formats.documents.pdf.direction import RIGHT_TO_LEFT, in_reading_order
from formats.documents.pdf.glyphs import Glyph
from formats.documents.pdf.lines import Line, rows
from formats.documents.wrapping import gap

# In ems: a gap that is a space, and one that may be a gutter or the edge of a cell.
_SPACE, _APART = 0.13, 0.85
_PRESENTATION_FORMS = re.compile("[\u2e80-\u2fd5\ufb1d-\ufdff\ufe70-\ufefc]+")
_NOTE_MARK = re.compile(r"[\d*∗†‡,]+")
_MARKABLE = re.compile(r"(?:[^\W\d]{3}|[^\W\d][.,;:!?]+|[)”’\"»][.,;:]?|\d\d[.,;:]|。)$")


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
        mirrored = 2 * len(RIGHT_TO_LEFT.findall(text)) > sum(map(str.isalpha, text))
        found = [self._line(drawn, run, mirrored) for drawn, run in _mended(list(_runs(upright)))]
        return [line for line in found if line.text]

    def _line(self, drawn: int, run: list[Glyph], mirrored: bool) -> Line:
        inked = [glyph for glyph in run if not glyph.text.isspace()]
        size, y = median_high(g.size for g in inked), median_high(g.y for g in inked)
        left, right = min(g.left for g in inked), max(g.right for g in inked)
        raised = [g.size < 0.9 * size and y - g.y > 0.15 * size for g in run]
        if any(RIGHT_TO_LEFT.match(glyph.text) for glyph in run):
            seen = sorted(run, key=lambda glyph: glyph.left + glyph.right)
            text, marked = in_reading_order(_spaced(seen), mirrored), False
        else:
            text, marked = self._without_marks(_spaced(run), raised)
        text = _PRESENTATION_FORMS.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
        left, right = (-right, -left) if mirrored else (left, right)
        bold, pagination = all(g.bold for g in inked), all(g.pagination for g in inked)
        return Line(text.strip(), left, right, y, size, bold, drawn, pagination, marked)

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
    close = abs(glyph.left - other.left) < 0.3 * (glyph.right - glyph.left)
    return close and glyph.text == other.text


def _mended(runs: list[list[Glyph]]) -> Iterator[tuple[int, list[Glyph]]]:
    """Join runs that touch though they are drawn at different times."""
    boxes = []
    for drawn, run in enumerate(runs):
        inked = [glyph for glyph in run if not glyph.text.isspace()]
        left, right = min(g.left for g in inked), max(g.right for g in inked)
        middle, text = inked[len(inked) // 2], "".join(glyph.text for glyph in run)
        boxes.append(Line(text, left, right, middle.y, middle.size, False, drawn))
    for row in rows(boxes):
        joined = [(row[0], runs[row[0].drawn])]
        for box in row[1:]:
            last, run = joined[-1]
            size = min(box.size, last.size)
            if box.text == last.text and box.left - last.left < 0.2 * size:
                continue
            apart = box.left - last.right
            if apart < 0.7 * size and (apart > -0.5 * size or _fits_in(runs[box.drawn], run)):
                run += runs[box.drawn]
                last.right, last.drawn = max(last.right, box.right), min(last.drawn, box.drawn)
            else:
                joined.append((box, runs[box.drawn]))
        yield from ((box.drawn, _from_the_left(run)) for box, run in joined)


def _fits_in(run: Sequence[Glyph], other: Sequence[Glyph]) -> bool:
    """Letters from a fallback font are drawn later, into the gaps left for them."""
    middles = [(glyph.left + glyph.right) / 2 for glyph in run[:6] if glyph.text.strip()]
    hits = sum(g.left < x < g.right for x in middles for g in other if g.text.strip())
    return hits <= len(middles) / 3


def _from_the_left(run: list[Glyph]) -> list[Glyph]:
    """Small steps back are how marks and vowel signs are placed, and must stay."""
    if any(glyph.left < last.left - last.size for last, glyph in pairwise(run)):
        run = sorted(run, key=lambda glyph: glyph.left)
    return [run[0], *(glyph for last, glyph in pairwise(run) if not _overprints(glyph, last))]


def _spaced(run: Sequence[Glyph]) -> list[str]:
    """The text of each glyph, with a space in front where there is a gap."""
    letters, right, before = [], run[0].right, ""
    for glyph in run:
        apart = glyph.left - right > _SPACE * glyph.size and before.strip() and glyph.text.strip()
        letters.append((gap(before, glyph.text) if apart else "") + glyph.text)
        right, before = max(right, glyph.right), glyph.text or before
    return letters
