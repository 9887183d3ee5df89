"""A pdfminer device that notes where each letter stands, and nothing else."""

import math
import unicodedata
from dataclasses import dataclass
from statistics import median
from typing import Any

from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdffont import PDFFont, PDFType3Font, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFResourceManager
from pdfminer.utils import Matrix, decode_text

# TeX draws these over a letter, in place of an accented letter.
_ACCENTS = dict(
    zip(
        "`´ˆ˜¯˘˙¨˚˝ˇ¸˛",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328",
        strict=True,
    )
)


@dataclass(slots=True)
class Glyph:
    """`left` and `right` run along the line, and `y`, the baseline, grows from line to line."""

    text: str
    left: float
    right: float
    y: float
    size: float
    bold: bool
    # The direction of the line, in degrees.
    angle: int
    # The file itself marks it as a running head or a page number.
    pagination: bool


class Collector(PDFTextDevice):
    def __init__(self, resources: PDFResourceManager) -> None:
        super().__init__(resources)
        self.glyphs: list[Glyph] = []
        self.pictures = 0
        self.unknown = 0
        self._marks: list[tuple[int, int, dict[str, Any]]] = []
        self._fonts: dict[PDFFont, tuple[float, bool]] = {}

    def begin_page(self, page: object, ctm: Matrix) -> None:
        self.glyphs, self.pictures, self._marks = [], 0, []

    def render_image(self, name: str, stream: object) -> None:
        self.pictures += 1

    def begin_tag(self, tag: object, props: object = None) -> None:
        self._marks.append(
            (len(self.glyphs), self.unknown, props if isinstance(props, dict) else {})
        )

    def end_tag(self) -> None:
        if not self._marks:
            return
        start, unknown, properties = self._marks.pop()
        actual = properties.get("ActualText")
        if isinstance(actual, bytes) and (inside := self.glyphs[start:]):
            # Ligatures and reordered syllables say what they stand for.
            first = inside[0]
            first.text, self.unknown = decode_text(actual), unknown
            first.left = min(glyph.left for glyph in inside)
            first.right = max(glyph.right for glyph in inside)
            del self.glyphs[start + 1 :]
        if getattr(properties.get("Type"), "name", None) == "Pagination":
            for glyph in self.glyphs[start:]:
                glyph.pagination = True

    def render_char(
        self,
        matrix: Matrix,
        font: PDFFont,
        fontsize: float,
        scaling: float,
        rise: float,
        cid: int,
        ncs: object,
        graphicstate: object,
    ) -> float:
        try:
            text = font.to_unichr(cid)
        except PDFUnicodeNotDefined:
            text = ""
        if not text.strip("\0\ufffd"):
            text, self.unknown = "", self.unknown + 1
        advance = font.char_width(cid) * fontsize * scaling
        a, b, c, d, x, y = matrix
        x, y = x + c * rise, y + d * rise
        along = (c, d) if font.is_vertical() else (a, b)
        sign = math.copysign(1, advance or fontsize)
        if not (scale := math.hypot(*along)):
            return advance
        cos, sin = sign * along[0] / scale, sign * along[1] / scale
        if font not in self._fonts:
            self._fonts[font] = (_em(font), _is_bold(font))
        em, bold = self._fonts[font]
        left, size = x * cos + y * sin, abs(fontsize * em * (a * d - b * c)) / scale
        angle = round(math.degrees(math.atan2(sin, cos)) / 10) * 10 % 360
        right = left + abs(advance) * scale
        self._add(Glyph(text, left, right, x * sin - y * cos, size or 1, bold, angle, False))
        return advance

    def _add(self, glyph: Glyph) -> None:
        last = self.glyphs[-1] if self.glyphs else None
        if last and abs(last.y - glyph.y) < glyph.size / 2:
            overlap = min(last.right, glyph.right) - max(last.left, glyph.left)
            if last.text in _ACCENTS and overlap > 0.15 * glyph.size:
                glyph.text = glyph.text.replace("ı", "i") + _ACCENTS[last.text]
                self.glyphs.pop()
            elif glyph.text in _ACCENTS and overlap > 0.15 * glyph.size:
                last.text += _ACCENTS[glyph.text]
                return
            elif len(glyph.text) == 1 and unicodedata.category(glyph.text) == "Mn":
                glyph.y, glyph.size = last.y, last.size
        self.glyphs.append(glyph)


def _em(font: PDFFont) -> float:
    """Type 3 fonts have a scale of their own; a letter is about half an em wide."""
    if not isinstance(font, PDFType3Font):
        return 1
    widths = [width for width in font.widths.values() if width]
    return 2 * median(widths) * abs(font.hscale) if widths else 1


def _is_bold(font: PDFFont) -> bool:
    name = str(font.fontname).lower()
    return any(mark in name for mark in ("bold", "black", "cmbx", "sfbx", "-medi"))
