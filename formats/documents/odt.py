"""OpenDocument text, zipped or flat. Frames follow their paragraph, and notes follow the body."""

from collections.abc import Iterator

from formats import xml
from formats.decoding import head_of
from formats.documents import package
from formats.documents.source import COMMENTS, DELETIONS, HEADERS, HIDDEN, Source
from formats.xml import Element, local

_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_DRAWING = "{urn:oasis:names:tc:opendocument:xmlns:drawing:1.0}"
_CHARACTERS = {"s": " ", "tab": " ", "line-break": "\n"}
_NOT_TEXT = {"note-citation", "number", "ruby-text", "forms", "binary-data", "script"}
_LEFT_OUT = {"annotation": COMMENTS, "hidden-text": HIDDEN, "object": "embedded files"}


def read(source: Source) -> Iterator[str]:
    if head_of(source.file, 2) == b"PK":
        with package.opened(source) as parts:
            manifest = "META-INF/manifest.xml"
            if manifest in parts and b"encryption-data" in parts.read(manifest):
                raise source.encrypted()
            content = parts.xml("content.xml")
            styles = parts.xml("styles.xml") if "styles.xml" in parts else content
    else:
        content = styles = xml.parse(source.file, source.options, source.report)
    margins = styles.iterfind(".//{*}master-page/*")
    source.skip(HEADERS, sum(1 for margin in margins if "".join(margin.itertext()).strip()))
    hidden = {
        style.get(f"{_STYLE}name")
        for root in (content, styles)
        for style in root.iter(f"{_STYLE}style")
        if any(properties.get(f"{_TEXT}display") == "none" for properties in style)
    }
    reader = _Reader(source, hidden - {None})
    for body in content.iterfind("{*}body"):
        yield from reader.blocks(body)
    yield from reader.notes


class _Reader:
    def __init__(self, source: Source, hidden_styles: set[str | None]) -> None:
        self._source, self._hidden = source, hidden_styles
        self.notes: list[str] = []

    def blocks(self, parent: Element) -> Iterator[str]:
        for element in parent:
            if self._left_out(element):
                continue
            if local(str(element.tag)) in ("p", "h"):
                frames: list[str] = []
                yield "".join(self._inline(element, frames))
                yield from frames
            else:
                yield from self.blocks(element)

    def _inline(self, parent: Element, frames: list[str]) -> Iterator[str]:
        yield (parent.text or "").replace("\n", " ")
        for element in parent:
            name = local(str(element.tag))
            if name in _CHARACTERS:
                yield _CHARACTERS[name]
            elif name in ("note", "footnote", "endnote"):
                self.notes += list(self.blocks(element))
            elif str(element.tag).startswith(_DRAWING):
                frames.extend(self.blocks(element))
            elif not self._left_out(element):
                yield from self._inline(element, frames)
            yield (element.tail or "").replace("\n", " ")

    def _left_out(self, element: Element) -> bool:
        name = local(str(element.tag))
        if name == "tracked-changes":
            self._source.skip(DELETIONS, len(element.findall("*/{*}deletion")))
        elif name in _LEFT_OUT:
            self._source.skip(_LEFT_OUT[name])
        elif element.get(f"{_TEXT}style-name") in self._hidden or (
            name == "section" and element.get(f"{_TEXT}display") == "none"
        ):
            self._source.skip(HIDDEN)
        else:
            return name in _NOT_TEXT
        return True
