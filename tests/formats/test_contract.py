"""What every aligned format must do."""

import bz2
import gzip
import lzma
import random

import pytest

from formats.limits import Limits
from formats.reading import READERS
from language.errors import BadInput
from tests.formats.given import FORMATS, PAIRS, tarred, zipped

BINARY = {"xlsx", "mo"}
every_format = pytest.mark.parametrize("kind", FORMATS)


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def test_every_reader_is_under_contract():
    assert set(READERS) - {"table"} <= set(FORMATS)


@every_format
def test_gives_the_pairs_in_order_with_duplicates(upload, kind):
    assert upload(FORMATS[kind](PAIRS)) == PAIRS
    assert upload.warnings == ""
    assert upload.report.progress == 1


@every_format
def test_the_languages_asked_for_set_the_direction(upload, kind):
    assert upload(FORMATS[kind](PAIRS), "de,en") == [pair[::-1] for pair in PAIRS]


@every_format
def test_the_file_tells_its_languages(upload, kind):
    units = upload.units(FORMATS[kind](PAIRS), "")
    assert [unit.texts for unit in units] == [{"en": one, "de": other} for one, other in PAIRS]


@every_format
def test_one_language_gives_that_side(upload, kind):
    assert upload(FORMATS[kind](PAIRS), "de") == [(other,) for _, other in PAIRS]


@every_format
def test_a_missing_language_is_refused_with_those_that_are_there(upload, kind):
    with pytest.raises(BadInput, match=r"\ben\b.*\bde\b"):
        upload({"a.zip": zipped(FORMATS[kind](PAIRS))}, "fi,fr")


@every_format
def test_text_is_cleaned(upload, kind):
    untidy = (" Cafe\u0301  au\u2028lait\x85now ", "5\xa0km\x7f weit")
    assert upload(FORMATS[kind]([*PAIRS, untidy]))[-1] == ("Café au lait now", "5\xa0km weit")
    assert "repaired 1: a control character" in upload.warnings


@every_format
def test_a_pair_with_one_side_is_skipped_and_counted(upload, kind):
    assert upload(FORMATS[kind]([PAIRS[0], ("Alone", " "), PAIRS[1]])) == PAIRS[:2]
    assert "skipped 1" in upload.warnings


@every_format
def test_a_long_segment_is_refused(upload, kind):
    files = FORMATS[kind]([*PAIRS, ("long " * 50, "lang")])
    with pytest.raises(BadInput, match=r"200 bytes \(CORPUSHUB_MAX_SEGMENT_BYTES\)"):
        upload(files, limits=Limits(segment_bytes=200))


@every_format
@pytest.mark.parametrize("pack", [zipped, tarred, lambda files: tarred(files, "xz")])
def test_reads_the_same_from_an_archive(upload, kind, pack):
    assert upload({"packed": pack(FORMATS[kind](PAIRS))}) == PAIRS


@every_format
@pytest.mark.parametrize(("suffix", "module"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_reads_the_same_compressed(upload, kind, suffix, module):
    files = FORMATS[kind](PAIRS).items()
    assert upload({f"{name}.{suffix}": module.compress(as_bytes(c)) for name, c in files}) == PAIRS


@pytest.mark.parametrize("kind", sorted(FORMATS.keys() - BINARY))
@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [
        ("utf-8-sig", "\r\n"),
        ("utf-8", "\r"),
        ("utf-16", "\r\n"),
        ("utf-16-le", "\n"),
        ("utf-16-be", "\n"),
        ("utf-32", "\n"),
        ("utf-32-be", "\n"),
        ("cp1252", "\r\n"),
        ("mac-roman", "\r"),
    ],
)
def test_reads_the_same_however_it_is_saved(upload, kind, encoding, line_end):
    files = FORMATS[kind](PAIRS).items()
    saved = {name: text.replace("\n", line_end).encode(encoding) for name, text in files}
    assert upload(saved) == PAIRS


@every_format
def test_damage_never_crashes(upload, kind):
    chance = random.Random(kind)
    whole = {name: as_bytes(content) for name, content in FORMATS[kind](PAIRS).items()}
    refused = 0
    for _ in range(40):
        name = chance.choice(list(whole))
        data = bytearray(whole[name])
        at = chance.randrange(len(data))
        data[at : at + chance.choice([1, 9, 10_000])] = chance.choice([b"", b"\0", b'"', b"\xff<"])
        try:
            upload({**whole, name: bytes(data)})
        except BadInput as error:
            refused += bool(error.file)
    assert refused
