import io
import struct

import olefile
import pytest

from language.errors import BadInput
from tests.formats.documents.builders import HARBOUR_DOC


def patched(change):
    data = io.BytesIO(HARBOUR_DOC.read_bytes())
    with olefile.OleFileIO(data, write_mode=True) as container:
        streams = {n: bytearray(container.openstream(n).read()) for n in ("WordDocument", "1Table")}
        change(*streams.values())
        for name, stream in streams.items():
            container.write_stream(name, bytes(stream))
        return data.getvalue()


def test_a_file_from_libreoffice(read):
    assert read(HARBOUR_DOC.read_bytes()) == [
        "The harbour",
        "The new ferry leaves at noon. | See the timetable.",
        *("Adults", "Five euros", "Children", "Free"),
        "Žluťoučký kůň, Привет, 你好 and 😀 “fit”.",
        "Boats wait here.",
        "Mind the gap.",
        "Not on Sundays.",
    ]
    assert read.skipped == {
        "tracked deletions": 1,
        "hidden passages": 1,
        "headers and footers": 2,
        "comments": 1,
    }


def test_pieces_of_both_widths_are_read_in_the_order_of_the_table(read):
    def change(main, table):
        main[0x900:0x907] = "“Café” ".encode("cp1252")
        main[0x800:0x808] = "дом\r".encode("utf-16-le")
        pieces = struct.pack("<3IHIHHIH", 0, 7, 11, 0, 0x900 * 2 | 1 << 30, 0, 0, 0x800, 0)
        formats = b"\x01\x02\x00ab"
        table[:38] = formats + b"\x02" + struct.pack("<I", len(pieces)) + pieces
        struct.pack_into("<2I", main, 0x1A2, 0, 38)
        struct.pack_into("<7I", main, 0x4C, 11, 0, 0, 0, 0, 0, 0)
        struct.pack_into("<I", main, 0xFE, 0)

    assert read(patched(change)) == ["“Café” дом"]


def test_word_95_is_read_in_its_code_page(read):
    def change(main, _):
        text = "Паром уходит в полдень.\r".encode("cp1251")
        main[0x800 : 0x800 + len(text)] = text
        struct.pack_into("<H", main, 2, 104)
        struct.pack_into("<H", main, 0x0A, 0)
        struct.pack_into("<I", main, 0x18, 0x800)
        struct.pack_into("<7I", main, 0x34, len(text), 0, 0, 0, 0, 0, 0)

    assert read(patched(change), langs=("ru",)) == ["Паром уходит в полдень."]


def test_an_encrypted_file_is_refused(read):
    def change(main, _):
        main[0x0B] |= 1

    with pytest.raises(BadInput, match="encrypted"):
        read(patched(change))
