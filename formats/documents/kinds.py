"""Telling the kind of a document from its content."""

import re
import zipfile
from contextlib import suppress
from pathlib import PurePosixPath

from formats.decoding import glimpse
from formats.documents.subtitles import TIMING
from formats.model import File

OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_MEDIA_TYPES = {
    b"application/epub+zip": "epub",
    b"application/vnd.oasis.opendocument.text": "odt",
}
_WORD_PART = re.compile(r"word/document\d*\.xml")
_PROLOGUE = re.compile(r"(?:\s+|<\?.*?>|<!--.*?-->)*+", re.DOTALL)
_HTML = re.compile(r"<(?:!doctype\s+html|html|head|meta|script|style|link)[\s>/]", re.IGNORECASE)
_HTML_FRAGMENT = re.compile(
    r"<(?:body|title|div|p|h[1-6]|table|ul|ol|span|br|a|b|i|font|center|main|article|section)[\s>/]",
    re.IGNORECASE,
)
_ELEMENT = re.compile(r"<([^\W\d][\w:.-]*)[\s>]")
_NEVER_IN_TEXT = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")


def kind_of(file: File, head: bytes) -> str | None:
    """The kind of document that starts with `head`, or None if it is no document."""
    suffix = PurePosixPath(file.name).suffix.lower()
    if head.startswith(b"PK\x03\x04"):
        return _zipped(file, head, suffix)
    if head.startswith(OLE):
        return _compound(file, suffix)
    if re.match(rb"\s*%PDF-", head) or (suffix == ".pdf" and re.search(rb"%PDF-|\d 0 obj", head)):
        return "pdf"
    if re.match(rb"(?:\xef\xbb\xbf)?\s*\{\\rtf", head):
        return "rtf"
    text = glimpse(head)
    return _textual(text, suffix) if _is_text(text) else None


def is_web_archive(start: str) -> bool:
    """Word, browsers and wikis save a page with its pictures as one MIME message."""
    headers = re.split(r"\n\r?\n", start[:4000], maxsplit=1)[0].lower()
    return "mime-version:" in headers and "content-type: multipart/related" in headers


def _zipped(file: File, head: bytes, suffix: str) -> str | None:
    try:
        with zipfile.ZipFile(file.path) as archive:
            names = set(archive.namelist())
            if "[Content_Types].xml" in names and any(map(_WORD_PART.fullmatch, names)):
                return "docx"
            if "META-INF/container.xml" in names:
                return "epub"
            if "mimetype" not in names:
                return None
            with archive.open("mimetype") as member:
                return _by_media_type(member.read(100))
    # zipfile has no one exception for a damaged archive.
    except Exception:
        # The reader of the kind that it set out to be names the damage best.
        if head[30:38] == b"mimetype":
            return _by_media_type(head[38:200])
        return suffix[1:] if suffix in (".docx", ".odt", ".epub") else None


def _by_media_type(start: bytes) -> str | None:
    return next((kind for media, kind in _MEDIA_TYPES.items() if media in start), None)


def _compound(file: File, suffix: str) -> str | None:
    import olefile

    with suppress(Exception), olefile.OleFileIO(str(file.path)) as container:
        if container.exists("WordDocument"):
            return "doc"
    # A DOCX file with a password is such a container too. The reader says so, or names the damage.
    return "doc" if suffix in (".doc", ".docx", ".docm", ".dot") else None


def _is_text(text: str) -> bool:
    strays = len(_NEVER_IN_TEXT.findall(text))
    return strays <= len(text) / 100 or (strays <= min(5, len(text) / 10) and "\ufffd" not in text)


def _textual(text: str, suffix: str) -> str:
    start = text.lstrip()
    if start.startswith("WEBVTT"):
        return "vtt"
    timed = [bool(TIMING.match(line)) for line in start[:2000].splitlines() if line.strip()]
    # A title above the cues, or a damaged first cue, must not turn the times into text.
    if any(timed[:3]) or (any(timed) and suffix in (".srt", ".vtt")) or sum(timed[:12]) > 1:
        return "srt"
    if is_web_archive(start):
        return "html"
    prologue = _PROLOGUE.match(start)
    body = start[prologue.end() if prologue else 0 :]
    declared = start.startswith("<?xml")
    if _HTML.match(body) or (_HTML_FRAGMENT.match(body) and not declared and suffix != ".xml"):
        return "html"
    if body.startswith("<office:document") and "opendocument.text" in body:
        return "odt"
    if declared or body.startswith("<!DOCTYPE"):
        return "xml"
    if suffix in (".html", ".htm", ".xhtml") and _ELEMENT.search(body):
        return "html"
    root = _ELEMENT.match(body)
    return "xml" if root and suffix != ".txt" and ("</" in body or suffix == ".xml") else "text"
