"""Arabic and Hebrew, which a PDF holds as they are seen rather than as they are read."""

import re
from collections.abc import Iterable

RIGHT_TO_LEFT = re.compile("[\u0590-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")


def in_reading_order(seen: Iterable[str], mirrored: bool) -> str:
    """`seen` is the glyphs from left to right; a `mirrored` page reads the other way."""
    # A ligature's letters are in reading order already, so a glyph is never taken apart.
    letters = [part for text in seen for part in re.split("^( )", text) if part]
    if mirrored:
        letters.reverse()
    against = r"[LD][LD. ]*L|D[D.]*D" if mirrored else r"R[R. ]*R"
    for found in re.finditer(against, "".join(map(_kind, letters))):
        letters[found.start() : found.end()] = letters[found.start() : found.end()][::-1]
    text = "".join(letters)
    # Some programs store the bracket that is meant, others the one that is seen.
    if re.search(r"(?:^| )\)\w|\w\((?:$|[ .,،])", text):
        text = text.translate(str.maketrans("()", ")("))
    return text


def _kind(letter: str) -> str:
    if RIGHT_TO_LEFT.match(letter):
        return "R"
    if letter[0].isalnum():
        return "D" if letter[0].isdigit() else "L"
    return " " if letter.isspace() else "."
