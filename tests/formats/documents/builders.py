"""Small documents of each kind, and a way to read them."""

import io
import textwrap
import zipfile
from html import escape
from pathlib import Path

import docx
from docx.oxml import parse_xml
from reportlab.pdfgen.canvas import Canvas

from formats import documents
from formats.model import File
from formats.options import Options
from formats.report import Report

# Written by LibreOffice, from the text in test_doc.py.
HARBOUR_DOC = Path(__file__).with_name("harbour.doc")
WORD = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
OPEN_DOCUMENT = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in [(n, n) for n in ("office", "text", "table", "style")]
    + [("draw", "drawing")]
)


class Reader:
    """Reads bytes as an upload would, and keeps the report."""

    def __init__(self, folder):
        self.path = folder / "upload"

    def file(self, data, name="upload"):
        self.path.write_bytes(data.encode() if isinstance(data, str) else data)
        return File(name, self.path)

    def kind(self, data, name="upload"):
        return documents.kind_of(self.file(data, name), self.path.read_bytes()[: 2**16])

    def sentences(self, data, name="upload", lang="en", **options):
        self.report = Report()
        kind, file = self.kind(data, name), File(name, self.path)
        found = documents.read(file, kind, lambda _: lang, Options(**options), self.report)
        return list(found.sentences)

    def __call__(self, data, name="upload", lang="en", **options):
        """The paragraphs, each with a bar between its sentences."""
        found = self.sentences(data, name, lang, **options)
        text = "".join(("\n" if one.starts_paragraph else " | ") + one.text for one in found)
        return text.split("\n")[1:]

    @property
    def skipped(self):
        found = self.report.findings.values()
        return {one.what: one.count for one in found if one.kind == "skipped"}


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content, zipfile.ZIP_STORED if name == "mimetype" else None)
    return data.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def saved(document):
    data = io.BytesIO()
    document.save(data)
    return data.getvalue()


def docx_body(markup):
    document = docx.Document()
    document.element.body[:0] = list(parse_xml(f"<w:body {WORD}>{markup}</w:body>"))
    return saved(document)


def docx_of(paragraphs):
    document = docx.Document()
    for text in paragraphs:
        document.add_paragraph(text)
    return saved(document)


def odt_body(markup, more=None):
    content = (
        f"<office:document-content {OPEN_DOCUMENT}><office:body><office:text>{markup}"
        "</office:text></office:body></office:document-content>"
    )
    media = "application/vnd.oasis.opendocument.text"
    return zipped({"mimetype": media, "content.xml": content, **(more or {})})


def odt_of(paragraphs):
    return odt_body("".join(f"<text:p>{escape(text)}</text:p>" for text in paragraphs))


def rtf_of(paragraphs):
    text = "\\par\n".join(paragraphs)
    body = "".join(one if one.isascii() else f"\\u{ord(one)}?" for one in text)
    return ("{\\rtf1\\ansi{\\fonttbl{\\f0 Arial;}}" + body + "}").encode()


def html_of(paragraphs):
    body = "".join(f"<p>{escape(text)}</p>" for text in paragraphs)
    return f"<!DOCTYPE html><html><head><title>Tab</title></head><body>{body}</body>".encode()


def epub_book(chapters, spine, more=None):
    items = "".join(f'<item id="{n}" href="{n.replace(" ", "%20")}"/>' for n in chapters)
    references = "".join(f'<itemref idref="{name}"/>' for name in spine)
    return zipped(
        {
            "mimetype": "application/epub+zip",
            "META-INF/container.xml": '<container><rootfile full-path="OPS/a.opf"/></container>',
            "OPS/a.opf": f"<opf><manifest>{items}</manifest><spine>{references}</spine></opf>",
            **{f"OPS/{name}": page for name, page in chapters.items()},
            **(more or {}),
        }
    )


def epub_of(paragraphs):
    return epub_book({"one.xhtml": html_of(paragraphs)}, ["one.xhtml"])


def column(lines, x=72, top=760, size=10, font="Helvetica"):
    """Lines for `pdf_pages`; an empty one leaves a gap."""
    return [(x, top - 1.2 * size * n, text, size, font) for n, text in enumerate(lines) if text]


def pdf_pages(pages, **settings):
    data = io.BytesIO()
    canvas = Canvas(data, invariant=True, **settings)
    for page in pages:
        for x, y, text, size, font in page:
            canvas.setFont(font, size)
            canvas.drawString(x, y, text)
        canvas.showPage()
    canvas.save()
    return data.getvalue()


def wrapped(paragraphs, width):
    return [line for text in paragraphs for line in [*textwrap.wrap(text, width), ""]]


def pdf_of(paragraphs):
    return pdf_pages([column(wrapped(paragraphs, 60))])


def cues(paragraphs, separator):
    return "".join(
        f"{n}\n00:0{n}:00{separator}000 --> 00:0{n}:05{separator}000\n{text}\n\n"
        for n, text in enumerate(paragraphs or [""], 1)
    )


def xml_of(paragraphs):
    body = "".join(f"<para>{escape(text)}</para>" for text in paragraphs)
    return f'<?xml version="1.0"?><book><id>17</id>{body}</book>'.encode()
