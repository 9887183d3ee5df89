"""The kinds of document, and the module that reads each."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from formats.documents import subtitles, text
from formats.documents.source import Passage, Source


class Converter(NamedTuple):
    title: str
    # Has `read(source: Source) -> Iterable[str]`, giving paragraphs. Only the child imports it.
    module: str


# Read as a stream, in the caller's process.
STREAMED: dict[str, Callable[[Source], Iterator[Passage]]] = {
    "text": text.read,
    "srt": subtitles.read,
    "vtt": subtitles.read,
}
# Read whole, in a child process under the caps on time and memory.
CONVERTED = {
    "doc": Converter("Word", "formats.documents.doc"),
    "docx": Converter("Word", "formats.documents.docx"),
    "epub": Converter("EPUB", "formats.documents.epub"),
    "html": Converter("HTML", "formats.documents.html"),
    "odt": Converter("OpenDocument", "formats.documents.odt"),
    "pdf": Converter("PDF", "formats.documents.pdf"),
    "rtf": Converter("RTF", "formats.documents.rtf"),
    "xml": Converter("XML", "formats.documents.xpath"),
}
