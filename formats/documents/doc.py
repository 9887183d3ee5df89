"""Word 6 to 2003, read through the piece table as [MS-DOC] describes it.

The file holds one run of characters: the body, then footnotes, headers, comments, endnotes and text
boxes. The piece table says where each stretch of that run is stored.
"""

import re
import struct
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, pairwise

import olefile

from formats.documents.source import COMMENTS, DELETIONS, HEADERS, HIDDEN, Source
from language import encodings

# Offsets in the file information block.
_FLAGS, _STORY_LENGTHS, _FORMAT_PAGES, _PIECE_TABLE = 0x0A, 0x4C, 0xFA, 0x1A2
_FAST_SAVED, _ENCRYPTED, _SECOND_TABLE = 0x4, 0x100, 0x200
_FIRST_OF_WORD_97 = 0xC0
_PAGE = 512
_STRUCK_OUT = {0x0800: DELETIONS, 0x083C: HIDDEN}
# The top three bits of a property's code give the size of its value; 0 here means "as it says".
_VALUE_SIZES = (1, 1, 2, 4, 2, 2, 0, 3)
# Other controls anchor pictures, notes and comments.
_CHARACTERS = dict.fromkeys(range(32), "") | {
    0x07: "\r",
    0x09: " ",
    0x0B: "\n",
    0x0C: "\r",
    0x0D: "\r",
    0x0E: "\n",
    0x1E: "-",
}


def read(source: Source) -> Iterator[str]:
    with olefile.OleFileIO(str(source.file.path)) as container:
        if container.exists("EncryptedPackage"):
            raise source.encrypted()
        if not container.exists("WordDocument"):
            raise source.bad("the file is damaged or is no Word document: it has no main text")
        main = _stream(container, "WordDocument")
        version, flags = _numbers("H", main, 2)[0], _numbers("H", main, _FLAGS)[0]
        if flags & _ENCRYPTED:
            raise source.encrypted()
        if version < _FIRST_OF_WORD_97:
            stories = _word_95_stories(main, flags, source)
        else:
            table = _stream(container, "1Table" if flags & _SECOND_TABLE else "0Table")
            stories = _stories(main, table, source)
    body, footnotes, headers, _, comments, endnotes, boxes = stories
    source.skip(HEADERS, sum(1 for text in _paragraphs(headers) if text.strip()))
    source.skip(COMMENTS, comments.count("\x05"))
    for story in (body, boxes, footnotes, endnotes):
        yield from _paragraphs(story)


def _stream(container: "olefile.OleFileIO[str]", name: str) -> bytes:
    data = container.openstream(name).read()
    if len(data) < container.get_size(name):
        raise ValueError("part of it is missing")
    return data


def _numbers(layout: str, data: bytes, offset: int) -> tuple[int, ...]:
    return struct.unpack_from(f"<{layout}", data, offset)


def _exactly(data: bytes, start: int, size: int) -> bytes:
    if size < 0 or start + size > len(data):
        raise ValueError("it points past its own end")
    return data[start : start + size]


def _stories(main: bytes, table: bytes, source: Source) -> list[str]:
    struck = sorted(_struck_out(main, table))
    ends = [end for _, end, _ in struck]
    # UTF-16 throughout, since positions count its units.
    text = bytearray()
    for start, length, width in _pieces(main, table):
        stored = _exactly(main, start, length * width)
        piece = bytearray(
            stored if width == 2 else stored.decode("cp1252", "replace").encode("utf-16-le")
        )
        for index in range(bisect_right(ends, start), len(struck)):
            begin, end, what = struck[index]
            first, last = max(begin - start, 0) // width, min((end - start) // width, length)
            if first >= length:
                break
            source.skip(what)
            for position in range(2 * first, 2 * last, 2):
                # Field marks and cell ends stay, or their partners would be left open.
                if piece[position + 1] or piece[position] not in b"\x07\x13\x14\x15":
                    piece[position : position + 2] = b"\0\0"
        text += piece
    bounds = list(accumulate(_numbers("7I", main, _STORY_LENGTHS), initial=0))
    if 2 * bounds[1] > len(text):
        raise ValueError("part of its text is missing")
    return [text[2 * a : 2 * b].decode("utf-16-le", "replace") for a, b in pairwise(bounds)]


def _pieces(main: bytes, table: bytes) -> Iterator[tuple[int, int, int]]:
    """Where each piece is stored, how many characters it has, and the bytes a character."""
    data = _exactly(table, *_numbers("2I", main, _PIECE_TABLE))
    offset = 0
    while data[offset] == 1:
        offset += 3 + _numbers("H", data, offset + 1)[0]
    if data[offset] != 2:
        raise ValueError("its piece table is missing")
    count = (_numbers("I", data, offset + 1)[0] - 4) // 12
    positions = _numbers(f"{count + 1}I", data, offset + 5)
    for index, (first, last) in enumerate(pairwise(positions)):
        [place] = _numbers("I", data, offset + 5 + 4 * (count + 1) + 8 * index + 2)
        narrow, start = place & 1 << 30, place & (1 << 30) - 1
        yield (start // 2, last - first, 1) if narrow else (start, last - first, 2)


def _struck_out(main: bytes, table: bytes) -> Iterator[tuple[int, int, str]]:
    """The stretches of the file whose characters are formatted as deleted or hidden."""
    index = _exactly(table, *_numbers("2I", main, _FORMAT_PAGES))
    count = max(len(index) - 4, 0) // 8
    for number in _numbers(f"{count}I", index, 4 * (count + 1)) if count else ():
        page = _exactly(main, (number & 0x3FFFFF) * _PAGE, _PAGE)
        runs = page[-1]
        for run, (start, end) in enumerate(pairwise(_numbers(f"{runs + 1}I", page, 0))):
            offset = 2 * page[4 * (runs + 1) + run]
            if offset and (what := _why_struck(page[offset + 1 : offset + 1 + page[offset]])):
                yield start, end, what


def _why_struck(properties: bytes) -> str | None:
    offset = 0
    while offset + 2 < len(properties):
        [code], value = _numbers("H", properties, offset), properties[offset + 2]
        if code in _STRUCK_OUT and value & 1:
            return _STRUCK_OUT[code]
        offset += 2 + (_VALUE_SIZES[code >> 13] or value + 1)
    return None


def _word_95_stories(main: bytes, flags: int, source: Source) -> list[str]:
    """Word 6 and 95 store one stretch of bytes, in a code page that the file does not name."""
    if flags & _FAST_SAVED:
        raise source.bad("this is a fast-saved file of Word 95 or older; save it as DOCX")
    bounds = list(accumulate(_numbers("7I", main, 0x34), initial=0))
    data = _exactly(main, _numbers("I", main, 0x18)[0], bounds[-1])
    if given := source.options.encoding:
        encoding = encodings.lookup(given)
    else:
        encoding = encodings.detect(data.replace(b"\0", b""), source.options.langs).encoding
    source.warn(f"a file of Word 95 or older: read as {encoding}, with any tracked deletions")
    return [data[a:b].decode(encoding, "replace") for a, b in pairwise(bounds)]


def _paragraphs(story: str) -> list[str]:
    """Of a field, the result is kept and the code is not."""
    kept: list[str] = []
    fields: list[bool] = []
    for part in re.split("([\x13-\x15])", story):
        if part == "\x13":
            fields.append(False)
        elif part in ("\x14", "\x15"):
            fields[-1:] = [True] if part == "\x14" and fields else []
        elif all(fields):
            kept.append(part)
    return "".join(kept).translate(_CHARACTERS).split("\r")
