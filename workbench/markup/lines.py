"""A line as its text, and its tags with their places in that text."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from formats.output import escape
from language.text import CONTROLS
from language.words import UNSPACED_LETTERS
from workbench.markup.scanning import VOID, Side, Tag, decode, pair_marks, scan

_IN_URL = rf"[^\s<>\"“”«»\u3000-\u303f\uff00-\uff65{UNSPACED_LETTERS}]"
_PLAIN_IN_URL = _IN_URL.replace("[^", r"[^()\[\]")
URL = (
    rf"(?<![A-Za-z\d])(?:(?:https?|ftps?|file)://|www\.|mailto:)"
    rf"(?:{_PLAIN_IN_URL}|\({_PLAIN_IN_URL}*+\))+(?<![.,;:!?'’])"
    r"|(?<![A-Za-z\d._+-])[A-Za-z\d._+-]++@[A-Za-z\d-]++(?:\.[A-Za-z\d-]++)+"
)
_HTML = r"<(?P<html>/?[A-Za-z][\w:-]*+)(?:\s++[\w:-]++=[^<>]*+|\s*+/?)>"
_BREAK = r"(?<! ) *+[\t\r\n][ \t\r\n]*+"
_SPACE = " \t\r\n\v\f\x85\u2028\u2029"
_SPACES = re.compile(f"[{_SPACE}]+")
_UNSPACED = re.compile(f"[{UNSPACED_LETTERS}]")


@dataclass(frozen=True)
class Line:
    xml: str
    # Trimmed, with single spaces.
    text: str
    tags: list[Tag]

    def framed(self, xml: str) -> str:
        """`xml` between this line's own leading and trailing white space."""
        start = len(self.xml) - len(self.xml.lstrip(_SPACE))
        return self.xml[:start] + xml + self.xml[max(start, len(self.xml.rstrip(_SPACE))) :]

    def fragments(self) -> list[str]:
        """The text between each pair of tags, unless that is all of it."""
        pairs = ((t, t.partner) for t in self.tags if t.role == "start" and t.partner)
        texts = (self.text[start.offset : end.offset].strip() for start, end in pairs)
        return [text for text in dict.fromkeys(texts) if text and text != self.text]


def parse(
    xml: str, *, urls: bool = False, html: bool = False, breaks: bool = False, raw: bool = False
) -> Line:
    """`urls`, escaped `html` tags and line `breaks` can count as tags. `raw` keeps entities."""
    literals = "|".join(p for p, on in [(URL, urls), (_HTML, html), (_BREAK, breaks)] if on)
    parts = list(_parts(scan(xml.strip(_SPACE)), literals, raw))
    tags = [part for part in parts if isinstance(part, Tag)]
    pair_marks(tags)
    _note_sides(parts)
    text = _join(parts)
    for tag in tags:
        tag.offset = min(tag.offset, len(text))
    return Line(xml, text, tags)


def is_spaced_letter(character: str) -> bool:
    """Whether it belongs to a word of a script that has spaces."""
    if not character or _UNSPACED.match(character):
        return False
    return unicodedata.category(character)[0] in "LMN"


def _parts(scanned: Iterable[str | Tag], literals: str, raw: bool) -> Iterator[str | Tag]:
    for part in scanned:
        if isinstance(part, Tag):
            yield part
            continue
        text, position = part if raw else decode(part), 0
        for found in re.finditer(literals, text) if literals else ():
            yield from _cleaned(text[position : found.start()])
            yield _literal(found)
            position = found.end()
        yield from _cleaned(text[position:])


def _cleaned(text: str) -> list[str]:
    text = unicodedata.normalize("NFC", _SPACES.sub(" ", CONTROLS.sub("", text)))
    return [text] if text else []


def _literal(found: re.Match[str]) -> Tag:
    name = (found.groupdict().get("html") or "").lower()
    if name and name not in VOID and not found[0].endswith("/>"):
        return Tag(escape(found[0]), "mark", f"/html:{name[1:]}" if "/" in name else f"html:{name}")
    return Tag(escape(found[0]), "placeholder")


def _note_sides(parts: list[str | Tag]) -> None:
    for left, right in pairwise(parts):
        if isinstance(left, Tag) and isinstance(right, str):
            left.right = _side(right[0])
        if isinstance(left, str) and isinstance(right, Tag):
            right.left = _side(left[-1])


def _side(character: str) -> Side:
    if character == " ":
        return "space"
    return "word" if is_spaced_letter(character) else "mark"


def _join(parts: list[str | Tag]) -> str:
    pieces: list[str] = []
    length, last = 0, ""
    placeholders: list[Tag] = []
    for part in parts:
        if isinstance(part, Tag):
            part.offset = length
            placeholders += [part] * (part.role == "placeholder")
            continue
        if any(tag.xml.isspace() for tag in placeholders):
            part = f" {part.lstrip(' ')}"
        elif placeholders and _would_merge(last, part[0]):
            part = f" {part}"
            for tag in placeholders:
                tag.parts = True
        elif placeholders and last == " " and _closes(part):
            # "Hello <x/>, and" leaves no space in front of the comma.
            pieces[-1], length = pieces[-1][:-1], length - 1
            for tag in placeholders:
                tag.offset = min(tag.offset, length)
        placeholders = []
        if part := part.lstrip(" ") if last in ("", " ") else part:
            pieces.append(part)
            length, last = length + len(part), part[-1]
    return "".join(pieces).rstrip(" ")


def _would_merge(left: str, right: str) -> bool:
    return is_spaced_letter(right) and (is_spaced_letter(left) or left in tuple(".,;:!?)"))


def _closes(text: str) -> bool:
    return re.match(r"[.,;:!?)]+(?: |$)", text) is not None
