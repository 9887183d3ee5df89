"""Rich Text Format. Text boxes follow their paragraph, and notes follow the body."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

from formats.documents.source import COMMENTS, DELETIONS, HEADERS, HIDDEN, Source
from language import encodings

_TOKEN = re.compile(
    rb"\\(?P<word>[a-zA-Z]+)(?P<number>-?\d{1,10})? ?|(?P<hex>(?:\\'[0-9a-fA-F]{2})+)"
    rb"|\\(?P<symbol>.)|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.DOTALL,
)
_CHARSETS = {
    0: 1252,
    77: 10000,
    128: 932,
    129: 949,
    130: 1361,
    134: 936,
    136: 950,
    161: 1253,
    162: 1254,
    163: 1258,
    177: 1255,
    178: 1256,
    186: 1257,
    204: 1251,
    222: 874,
    238: 1250,
    255: 437,
}
_CODECS = {10000: "mac-roman", 10007: "mac-cyrillic", 10029: "mac-latin2", 65001: "utf-8"}
_DOCUMENT_PAGES = {"mac": 10000, "pc": 437, "pca": 850}
_BREAKS = {"par", "cell", "nestcell", "row", "sect", "page", "\n", "\r"}
_CHARACTERS = {
    "line": "\n",
    "tab": " ",
    "emspace": " ",
    "enspace": " ",
    "qmspace": " ",
    "~": "\xa0",
    "emdash": "—",
    "endash": "–",
    "bullet": "•",
    "_": "-",
    "zwj": "\u200d",
    "zwnj": "\u200c",
    "lquote": "‘",
    "rquote": "’",
    "ldblquote": "“",
    "rdblquote": "”",
}
_LEFT_OUT = {
    **{name + side: HEADERS for name in ("header", "footer") for side in ("", "l", "r", "f")},
    "annotation": COMMENTS,
    "objdata": "embedded files",
}
_NOT_TEXT = {
    *("fonttbl", "colortbl", "stylesheet", "info", "pict", "fldinst", "listtext", "pntext", "sp"),
    *("shprslt", "nonesttables", "xe", "tc", "listtable", "revtbl", "NeXTGraphic", "mmathPict"),
    *("ftnsep", "ftnsepc", "aftnsep", "aftnsepc", "pntxta", "pntxtb", "filetbl"),
}
# These hold text, though they are marked as groups that a reader may ignore.
_HOLD_TEXT = {"footnote", "shpinst", "do", "shptxt", "dptxbxtext"}


@dataclass
class _Flow:
    pieces: list[str] = field(default_factory=list)
    boxes: list["_Flow"] = field(default_factory=list)
    paragraphs: list[str] = field(default_factory=list)

    def end_paragraph(self) -> list[str]:
        # A character beyond the basic plane comes as two numbers.
        units = "".join(self.pieces).encode("utf-16-le", "surrogatepass")
        self.paragraphs.append(units.decode("utf-16-le", "replace"))
        for box in self.boxes:
            self.paragraphs += box.end_paragraph()
        self.pieces, self.boxes = [], []
        return self.paragraphs


@dataclass
class _Group:
    # None where the text is not wanted.
    flow: _Flow | None
    font: int | None = None
    # How many characters follow a Unicode one for the sake of old readers.
    substitutes: int = 1
    deleted: bool = False
    hidden: bool = False


def read(source: Source) -> Iterator[str]:
    reader = _Reader(source)
    reader.parse(source.file.path.read_bytes())
    for flow in reader.flows:
        yield from flow.end_paragraph()


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self.flows = [_Flow()]
        self._groups = [_Group(self.flows[0])]
        self._page, self._default_font = 1252, 0
        self._font_pages: dict[int | None, int] = {}
        # Bytes wait here, because a character may be half escaped and half plain.
        self._bytes = b""
        self._to_skip = 0
        self._ignorable = False

    def parse(self, data: bytes) -> None:
        position = data.index(b"{")
        while token := _TOKEN.search(data, position):
            position = token.end()
            if token["text"] or token["hex"] or token["symbol"] in (b"\\", b"{", b"}"):
                self._collect(token)
                continue
            self._decode()
            if token["word"] == b"bin":
                position += max(int(token["number"] or 0), 0)
            elif token["brace"] == b"{":
                self._groups.append(replace(self._groups[-1]))
                self._to_skip = 0
            elif token["brace"]:
                self._groups.pop()
                self._to_skip = 0
                if len(self._groups) == 1:
                    return self._check_rest(data[position:])
            else:
                word = (token["word"] or token["symbol"]).decode("latin-1")
                self._control(word, int(token["number"] or 1))
        raise self._source.bad("the RTF file is cut off: it ends before its last closing brace")

    def _check_rest(self, rest: bytes) -> None:
        if b"\\par" in rest:
            raise self._source.bad("the RTF file is damaged: text follows its last closing brace")

    def _collect(self, token: re.Match[bytes]) -> None:
        if self._groups[-1].flow is None:
            return
        data = token["text"] or token["symbol"]
        data = data or bytes.fromhex(token["hex"].replace(b"\\'", b"").decode())
        self._bytes += data[self._to_skip :]
        self._to_skip = max(self._to_skip - len(data), 0)

    def _decode(self) -> None:
        if data := self._bytes:
            font = self._groups[-1].font
            page = self._font_pages.get(self._default_font if font is None else font, self._page)
            codec = "cp1252"
            with suppress(LookupError):
                codec = codecs.lookup(_CODECS.get(page, f"cp{page}")).name
            if given := self._source.options.encoding:
                codec = encodings.lookup(given)
            text = data.decode(codec, "replace")
            if "\ufffd" in text:
                self._source.warn(f"some letters are not in {codec}; name the file's encoding")
            self._write(text)
            self._bytes = b""

    def _write(self, text: str) -> None:
        group = self._groups[-1]
        if group.flow is None:
            return
        if group.deleted or group.hidden:
            self._source.skip(DELETIONS if group.deleted else HIDDEN)
        else:
            group.flow.pieces.append(text)

    def _control(self, word: str, number: int) -> None:
        group = self._groups[-1]
        ignorable, self._ignorable = self._ignorable, word == "*"
        if word in _NOT_TEXT or word in _LEFT_OUT or (ignorable and word not in _HOLD_TEXT):
            if word in _LEFT_OUT and group.flow:
                self._source.skip(_LEFT_OUT[word])
            group.flow = None
        elif word == "u":
            self._write(chr(number % 0x10000))
            self._to_skip = group.substitutes
        elif word in _CHARACTERS:
            if not self._to_skip:
                self._write(_CHARACTERS[word])
            self._to_skip = max(self._to_skip - 1, 0)
        elif group.flow and word in _BREAKS and not group.deleted:
            group.flow.end_paragraph()
        elif group.flow and word in ("footnote", "shptxt", "dptxbxtext"):
            (self.flows if word == "footnote" else group.flow.boxes).append(flow := _Flow())
            group.flow = flow
        else:
            self._set(group, word, number)

    def _set(self, group: _Group, word: str, number: int) -> None:
        match word:
            case "f":
                group.font = number
            case "plain":
                group.font, group.deleted, group.hidden = None, False, False
            case "deleted" | "mvf":
                group.deleted = bool(number)
            case "v":
                group.hidden = bool(number)
            case "uc":
                group.substitutes = max(number, 0)
            case "deff":
                self._default_font = number
            case "fcharset" if number in _CHARSETS:
                self._font_pages[group.font] = _CHARSETS[number]
            case "cpg":
                self._font_pages[group.font] = number
            case "ansicpg" | "mac" | "pc" | "pca":
                self._page = _DOCUMENT_PAGES.get(word, number)
