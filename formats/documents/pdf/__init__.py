"""PDF. pdfminer gives the letters and their places; the modules here find the text in them."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import BinaryIO

from pdfminer import settings
from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdfexceptions import PDFException
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import PDFStream, resolve1

from formats.documents.pdf import margins, order, paragraphs
from formats.documents.pdf.assembly import Assembler
from formats.documents.pdf.glyphs import Collector
from formats.documents.pdf.lines import Line
from formats.documents.source import Source
from formats.documents.splitting import plain
from formats.documents.wrapping import Joiner

LAYOUTS = ("auto", "columns", "rows")
_BULLET = re.compile(r"^[•◦▪▫■□●○‣⁃∙\uf000-\uf0ff]\s*")


def read(source: Source) -> Iterator[str]:
    layout = source.options.layout
    if layout not in LAYOUTS:
        raise source.bad(f"“{layout[:40]}” is not a PDF layout; use {', '.join(LAYOUTS)}")
    with source.file.path.open("rb") as stream:
        pages, pictured = _pages(stream, source)
    sizes: Counter[float] = Counter()
    for page in pages:
        for line in page:
            sizes[round(line.size, 1)] += len(line.text)
    body_size = max(sizes, key=sizes.__getitem__, default=10)
    kept, removed = margins.without_furniture(pages, body_size)
    if any(kept) or pictured:
        pages = kept
        source.skip("running heads and page numbers", removed)
    scanned = sum(not pages[number] for number in pictured)
    if scanned and not any(pages):
        raise source.bad("the PDF is scanned: it has pictures but no text; run OCR on it first")
    source.skip("pages that are scanned or hold only pictures", scanned)
    body, notes = [], []
    for page in pages:
        for column in order.columns(page, layout):
            text, below = paragraphs.split_off_notes(column, body_size)
            body.append(text)
            notes.append(below)
    found = paragraphs.paragraphs(body) + paragraphs.paragraphs(notes)
    found = [[plain(line[:-1]) + line[-1:] for line in lines] for lines in found]
    joiner = Joiner([line for lines in found for line in lines])
    for lines in found:
        # Word processors keep no bullet in the text, so the same list reads alike in each format.
        yield _BULLET.sub("", joiner.join(lines))
    source.repair("words broken at the end of a line", joiner.healed)


def _pages(stream: BinaryIO, source: Source) -> tuple[list[list[Line]], list[int]]:
    """The lines of each page, and which pages have pictures."""
    _check_end(stream, source)
    try:
        document = PDFDocument(PDFParser(stream))
    except PDFEncryptionError:
        raise source.encrypted() from None
    resources = PDFResourceManager()
    collector, assembler = Collector(resources), Assembler()
    interpreter = PDFPageInterpreter(resources, collector)
    pages, pictured, letters = [], [], 0
    for number, page in enumerate(PDFPage.create_pages(document)):
        _check_contents(page, number + 1, source)
        interpreter.process_page(page)
        pages.append(assembler.lines(collector.glyphs))
        pictured += [number] * bool(collector.pictures)
        letters += len(collector.glyphs)
    promised = resolve1((resolve1(document.catalog.get("Pages")) or {}).get("Count"))
    if not pages or (isinstance(promised, int) and len(pages) < promised):
        raise source.bad("the PDF file is damaged: some of its pages cannot be found")
    if collector.unknown > letters / 3:
        raise source.bad("the PDF's fonts do not say which letters they show; run OCR on it first")
    source.skip("signs whose font does not say what they are", collector.unknown)
    for what, count in assembler.left_out.items():
        source.skip(what, count)
    return pages, pictured


def _check_end(stream: BinaryIO, source: Source) -> None:
    """pdfminer would read what is left of a truncated file, and say nothing."""
    stream.seek(max(stream.seek(0, 2) - 2**16, 0))
    _, mark, rest = stream.read().rpartition(b"%%EOF")
    if not mark or b" obj" in rest:
        raise source.bad("the PDF file is cut off: its end is missing")
    stream.seek(0)


def _check_contents(page: PDFPage, number: int, source: Source) -> None:
    """pdfminer takes a page that it cannot unpack for an empty one, unless it is being strict."""
    for contents in map(resolve1, page.contents):
        if not isinstance(contents, PDFStream):
            raise source.bad(f"the PDF file is damaged: the text of page {number} is missing")
        settings.STRICT = bool(contents.get_rawdata())
        try:
            contents.get_data()
        except PDFException:
            settings.STRICT = False
            if not contents.get_data().rstrip().endswith((b"ET", b"Q", b"EMC")):
                raise source.bad(f"the PDF file is damaged: page {number} cannot be read") from None
            source.warn(f"page {number} is damaged; check its text")
        finally:
            settings.STRICT = False
