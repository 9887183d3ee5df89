import gzip
import io
import os
import socket
import tarfile
import tempfile
import tracemalloc

import pytest

from formats.limits import Limits
from language.errors import BadInput
from tests.formats.given import PAIRS, tarred, tmx, tmx_around, tu, xliff_around, zipped

GOOD = tmx(PAIRS)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """The folder for temporary files, deep enough for a climbing name to land inside the test's."""
    folder = tmp_path / "a/b/c"
    folder.mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.chdir(folder)
    return folder


def nested(levels, pack):
    content = GOOD.encode()
    for _ in range(levels):
        content = pack(content)
    return content


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_member_names_never_reach_the_file_system(upload, tmp_path, scratch, pack):
    names = [
        "../../up.tmx",
        str(tmp_path / "absolute.tmx"),
        "..\\win.tmx",
        "a\n\x1b.tmx",
        "x" * 900,
    ]
    for item in upload.items({"a": pack(dict.fromkeys(names, GOOD))}):
        assert item.name.isprintable()
        written = {path.name for path in tmp_path.rglob("*") if path.is_file()}
        assert written == {"given-0", "0", "1", "2", "3", "4"}
    assert not list(scratch.iterdir())


def test_links_are_not_followed(upload, tmp_path):
    (secret := tmp_path / "secret.tmx").write_text(tmx([("secret", "geheim")]))
    saved = io.BytesIO(tarred({"good.tmx": GOOD}))
    with tarfile.open(fileobj=saved, mode="a") as archive:
        link = tarfile.TarInfo("link.tmx")
        link.type, link.linkname = tarfile.SYMTYPE, str(secret)
        archive.addfile(link)
    assert upload({"a.tar": saved.getvalue()}) == PAIRS
    assert "link.tmx: skipped 1" in upload.warnings


def test_external_entities_touch_no_file_and_no_socket(upload, tmp_path):
    # Opening a pipe that nobody writes to would never return.
    os.mkfifo(pipe := tmp_path / "pipe")
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        for address in (pipe.as_uri(), f"http://127.0.0.1:{server.getsockname()[1]}/"):
            dtd = (
                f'?><!DOCTYPE tmx SYSTEM "{address}" [<!ENTITY e SYSTEM "{address}">'
                f'<!ENTITY % p SYSTEM "{address}"> %p;]>'
            )
            assert upload({"a": GOOD.replace("?>", dtd)}) == PAIRS
            with pytest.raises(BadInput, match="line 3: the entity &e; is not expanded"):
                upload({"a": tmx_around(tu("&e;", "b")).replace("?>", dtd)})
        with pytest.raises(BlockingIOError):
            server.accept()


def test_entities_are_not_expanded_in_attributes_either(upload):
    laughs = "".join(f'<!ENTITY e{at + 1} "{f"&e{at};" * 10}">' for at in range(10))
    file = tmx_around('<tu tuid="&e10;"/>').replace(
        "?>", f'?><!DOCTYPE tmx [<!ENTITY e0 "a">{laughs}]>'
    )
    with pytest.raises(BadInput, match="&e10; is not expanded"):
        upload({"a": file})


SMALL = Limits(
    upload_bytes=2**26,
    unpacked_bytes=2**25,
    archive_members=20,
    segment_bytes=2**14,
    converter_bytes=2**28,
)
PAST_A_LIMIT = {
    "UPLOAD_BYTES": lambda: b"a" * (2**26 + 1),
    "UNPACKED_BYTES zip": lambda: zipped({"a": bytes(2**25 + 1)}),
    "UNPACKED_BYTES gzip": lambda: gzip.compress(bytes(2**20)) * 100,
    "UNPACKED_BYTES tar": lambda: tarred({"a": bytes(2**26)}, "gz"),
    "UNPACKED_BYTES together": lambda: zipped(dict.fromkeys("abc", zipped({"a": b"a" * 2**24}))),
    "ARCHIVE_MEMBERS zip": lambda: zipped({str(at): GOOD for at in range(21)}),
    "ARCHIVE_MEMBERS tar": lambda: tarred({str(at): GOOD for at in range(21)}),
    "ARCHIVE_DEPTH zip": lambda: nested(4, lambda content: zipped({"a": content})),
    "ARCHIVE_DEPTH gzip": lambda: nested(4, gzip.compress),
    "SEGMENT_BYTES tmx": lambda: tmx([("a" * 2**25, "b")]),
    "SEGMENT_BYTES cdata": lambda: tmx_around(tu("<![CDATA[" + "a>" * 2**24, "b")),
    "SEGMENT_BYTES tsv": lambda: "en\tde\na\tb\n" + "a" * 2**25,
    "CONVERTER_BYTES xlsx": lambda: zipped(
        {"xl/workbook.xml": "", "xl/worksheets/1.xml": b"a" * 2**24}
    ),
    "XML_DEPTH tmx": lambda: tmx_around(tu("<hi>" * 200 + "a" + "</hi>" * 200, "b")),
    "XML_DEPTH xliff": lambda: xliff_around("<group>" * 100_000),
}


@pytest.mark.parametrize("case", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused_in_little_memory(upload, case):
    items = upload.items({"a": PAST_A_LIMIT[case]()}, limits=SMALL)
    tracemalloc.start()
    try:
        with pytest.raises(BadInput, match=f"CORPUSHUB_MAX_{case.split()[0]}"):
            [list(item.units) for item in items]
        assert tracemalloc.get_traced_memory()[1] < 2**24
    finally:
        tracemalloc.stop()


def test_a_bomb_is_refused_long_before_it_is_unpacked(upload, scratch):
    bomb = gzip.compress(bytes(2**24)) * 1400
    with pytest.raises(BadInput, match="21,474,836,480 bytes"):
        upload({"a.gz": bomb}, skip_bad_files=True)


def test_archives_may_be_three_deep(upload):
    assert upload({"a": nested(3, lambda content: tarred({"a": content}, "gz"))}) == PAIRS


TWO = {"a.tmx": GOOD, "b.tmx": GOOD}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped(TWO)[:-30], "damaged or truncated"),
        (tarred(TWO, "gz")[:-20], "truncated"),
        (tarred(TWO, "bz2")[:-20], "truncated"),
        (tarred(TWO)[:1700], "damaged or truncated"),
        (tarred(TWO).replace(b"b.tmx", b"c.tmx"), "damaged"),
        (zipped({}), "empty"),
        (zipped({".DS_Store": "x"}), "empty"),
        (zipped(TWO).replace(b"\x14\0\0\0\x08", b"\x14\0\1\0\x08"), "encrypted"),
        (b"7z\xbc\xaf\x27\x1c\0\4" + bytes(40), "7z archive; pack the files as zip"),
    ],
    ids=range(9),
)
def test_a_damaged_archive_is_refused(upload, content, cause):
    with pytest.raises(BadInput, match=cause):
        upload({"a": content})


def test_a_bad_file_is_named_and_can_be_left_out(upload):
    archive = {"all.zip": zipped({"a.tmx": GOOD, "b.tmx": GOOD[:-40], "c": bytes(99), "d": GOOD})}
    with pytest.raises(BadInput, match=r"all\.zip/b\.tmx, line 6"):
        upload(archive)
    assert upload(archive, skip_bad_files=True) == PAIRS * 2
    assert [error.file for error in upload.report.bad_files] == ["all.zip/b.tmx", "all.zip/c"]


def test_reading_goes_on_after_a_stream_has_failed(upload):
    items = upload.items({"a": tmx(PAIRS * 2000)[:-40], "b": GOOD}, skip_bad_files=True)
    units = next(items).units
    assert 0 < upload.report.progress < 1
    with pytest.raises(BadInput, match="truncated"):
        list(units)
    assert len(list(next(items).units)) == len(PAIRS)


def test_leaving_out_every_file_is_a_failure(upload):
    with pytest.raises(BadInput, match="empty"):
        upload({"a.tmx": ""}, skip_bad_files=True)
