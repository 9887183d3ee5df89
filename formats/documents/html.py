"""HTML and single-file web archives: the main text, block by block."""

import email
import re
from collections.abc import Iterator

from lxml import etree

from formats.decoding import head_of
from formats.documents import boilerplate, xpath
from formats.documents.kinds import is_web_archive
from formats.documents.source import DELETIONS, HIDDEN, Source
from formats.documents.wrapping import gap
from formats.xml import Element
from language import encodings
from language.errors import BadInput

_BLOCKS = frozenset(
    """address article aside blockquote body caption center dd details dialog dir div dl dt fieldset
    figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol p
    pre section summary table td th tr ul""".split()  # noqa: SIM905
)
_NOT_TEXT = frozenset(
    """annotation annotation-xml audio button canvas datalist iframe map noembed noframes noscript
    object rp rt script select style svg template textarea title video xml""".split()  # noqa: SIM905
)
_CHARSET = re.compile(rb"""<(?:meta|\?xml)[^>]*?(?:charset|encoding)\s*=\s*["']?([\w:-]+)""", re.I)
# XHTML closes any element in its start tag, which an HTML parser takes for an open one.
_SELF_CLOSED = re.compile(r"<((?!br\b|hr\b|img\b|meta\b|link\b)[a-z][\w:-]*)(\s[^<>]*)?/>", re.I)
_INVISIBLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_MARK = re.compile(r"\s*(?:[\[(]?(?:\d{1,3}|[ivx]{1,4}|[a-z*†])[\])]?|[¶#§↩]\ufe0e?)\s*")
_SOURCE_BREAK = re.compile(r"(?<![ \t\r\n])[ \t]*[\r\n][ \t\r\n]*")


def read(source: Source) -> Iterator[str]:
    head = head_of(source.file)
    if is_web_archive(head.decode("latin-1")):
        root = parse(_archived_page(source), source)
    else:
        with source.open_text(declared_in(head)) as stream:
            root = parse(stream.read(), source)
    prune(root, source)
    if source.options.xpath:
        for found in xpath.select(root, source):
            yield from [found] if isinstance(found, str) else paragraphs(found)
    else:
        yield from paragraphs(boilerplate.main_text(root, source))


def declared_in(data: bytes) -> str | None:
    found = _CHARSET.search(data[: 2**16])
    return found[1].decode() if found else None


def decode(data: bytes, declared: str | None, source: Source) -> str:
    """The text of a page inside another file."""
    encoding = encodings.detect(data, source.options.langs).encoding
    if declared and not encoding.startswith("utf"):
        try:
            return data.decode(encodings.lookup(declared))
        except (BadInput, UnicodeError):
            source.warn(f"a page is not in {declared}, as it says; read as {encoding}")
    return data.decode(encoding)


def _archived_page(source: Source) -> str:
    for part in email.message_from_bytes(source.file.path.read_bytes()).walk():
        data = part.get_payload(decode=True)
        if part.get_content_type() == "text/html" and isinstance(data, bytes):
            return decode(data, part.get_content_charset() or declared_in(data), source)
    raise source.bad("the web archive holds no page")


def parse(page: str, source: Source) -> Element:
    parser = etree.HTMLParser(
        encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True, huge_tree=True
    )
    # Browsers show what follows these end tags; the parser would drop it.
    page = re.sub(r"(?i)</(?:body|html)\s*>", "", _SELF_CLOSED.sub(r"<\1\2></\1>", page))
    root: Element | None = etree.fromstring(page.replace("\0", "").encode() or b" ", parser)
    for error in parser.error_log:
        if error.type == etree.ErrorTypes.ERR_NO_MEMORY:
            raise MemoryError
        if error.type == etree.ErrorTypes.ERR_RESOURCE_LIMIT:
            raise source.bad("the page's elements are nested too deeply to be read", error.line)
    return etree.Element("html") if root is None else root


def prune(root: Element, source: Source) -> None:
    """Remove what a browser does not show as text, and the marks that point to footnotes."""
    walk = etree.iterwalk(root, events=("start",))
    unwanted = []
    for _, element in walk:
        style = element.get("style", "")
        if element.tag == "del":
            source.skip(DELETIONS)
        elif element.tag not in ("html", "body") and (
            element.get("hidden") is not None or _INVISIBLE.search(style)
        ):
            source.skip(HIDDEN)
        elif _is_mark(element):
            source.skip("footnote marks and page numbers")
        elif element.tag not in _NOT_TEXT and "mso-list:Ignore" not in style:
            continue
        unwanted.append(element)
        walk.skip_subtree()
    for element in unwanted:
        element.clear(keep_tail=True)


def _is_mark(element: Element) -> bool:
    role = element.get("epub:type", "") + element.get("role", "")
    if element.tag in ("a", "span") and ("noteref" in role or "pagebreak" in role):
        return True
    if element.tag != "a" or "#" not in element.get("href", ""):
        return False
    text = boilerplate.text_of(element)
    raised = next(element.iterancestors("sup"), element.find(".//sup")) is not None
    to_note = raised or "note" in element.get("href", "") or not text.strip().isalnum()
    return to_note and bool(_MARK.fullmatch(text))


def paragraphs(root: Element) -> Iterator[str]:
    pieces: list[str] = []
    preformatted = 0
    for event, element in etree.iterwalk(root, events=("start", "end")):
        if element.tag in _BLOCKS:
            yield "".join(pieces)
            pieces = []
        if element.tag == "pre":
            preformatted += 1 if event == "start" else -1
        elif element.tag == "br" and event == "start":
            pieces.append("\n")
        text = element.text if event == "start" else element is not root and element.tail
        if text:
            pieces.append(text if preformatted else _SOURCE_BREAK.sub(_space, text))
    yield "".join(pieces)


def _space(found: re.Match[str]) -> str:
    return gap(found.string[: found.start()][-1:], found.string[found.end() : found.end() + 1])
