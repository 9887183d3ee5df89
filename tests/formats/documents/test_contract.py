"""What holds for every kind of document."""

import io
import random

import olefile
import pytest

from formats import documents
from formats.documents.registry import CONVERTED, STREAMED
from formats.limits import Limits
from formats.options import Options
from formats.report import Report
from language.errors import BadInput
from tests.formats.documents import builders

PARAGRAPHS = [
    "The harbour",
    "Dr. Müller took the ferry at noon, as she does on most days of the week. It was late & full.",
    "Nobody   complained.",
]
EXPECTED = [
    "The harbour",
    "Dr. Müller took the ferry at noon, as she does on most days of the week. | "
    "It was late & full.",
    "Nobody complained.",
]


def doc_of(paragraphs):
    """The text is written over that of a real file, and the other stories are emptied."""
    data = io.BytesIO(builders.HARBOUR_DOC.read_bytes())
    with olefile.OleFileIO(data, write_mode=True) as container:
        main = bytearray(container.openstream("WordDocument").read())
        text = "".join(f"{paragraph}\r" for paragraph in paragraphs).encode("utf-16-le")
        start = main.index("The harbour".encode("utf-16-le"))
        main[start : start + len(text)] = text
        main[0x4C:0x68] = (len(text) // 2).to_bytes(28, "little")
        main[0xFE:0x102] = bytes(4)
        container.write_stream("WordDocument", bytes(main))
        return data.getvalue()


BUILDERS = {
    "doc": doc_of,
    "docx": builders.docx_of,
    "epub": builders.epub_of,
    "html": builders.html_of,
    "odt": builders.odt_of,
    "pdf": builders.pdf_of,
    "rtf": builders.rtf_of,
    "srt": lambda paragraphs: builders.cues(paragraphs, ",").encode(),
    "text": lambda paragraphs: "\n".join(builders.wrapped(paragraphs, 60)).encode(),
    "vtt": lambda paragraphs: ("WEBVTT\n\n" + builders.cues(paragraphs, ".")).encode(),
    "xml": builders.xml_of,
}
every_kind = pytest.mark.parametrize("kind", [*STREAMED, *CONVERTED])


def options_for(kind):
    return {"xpath": "//para"} if kind == "xml" else {}


@every_kind
def test_the_kind_is_told_from_the_content(read, kind):
    assert read.kind(BUILDERS[kind](PARAGRAPHS), "misnamed.doc") == kind


@every_kind
def test_paragraphs_and_sentences_come_back(read, kind):
    assert read(BUILDERS[kind](PARAGRAPHS), **options_for(kind)) == EXPECTED


@every_kind
def test_the_language_is_asked_for_with_a_sample(read, kind):
    samples = []
    file, options = read.file(BUILDERS[kind](PARAGRAPHS), "a"), Options(**options_for(kind))
    found = documents.read(file, kind, lambda text: samples.append(text) or "de", options, Report())
    assert (found.name, found.format, found.lang) == ("a", kind, "de")
    assert ["took the ferry" in sample for sample in samples] == [True]


@every_kind
def test_a_document_without_text_is_refused(read, kind):
    with pytest.raises(BadInput, match=r"^blank: .*(empty|selects no text)"):
        read(BUILDERS[kind]([" "]), "blank", **options_for(kind))


@every_kind
def test_a_sentence_past_the_limit_is_refused(read, kind):
    with pytest.raises(BadInput, match="CORPUSHUB_MAX_SEGMENT_BYTES"):
        read(BUILDERS[kind](PARAGRAPHS), limits=Limits(segment_bytes=65), **options_for(kind))


@pytest.mark.parametrize("kind", ["doc", "docx", "epub", "odt", "pdf", "rtf", "xml"])
@pytest.mark.parametrize("share", [0.3, 0.6, 0.9])
def test_a_truncated_file_is_refused(read, kind, share):
    data = BUILDERS[kind](PARAGRAPHS)
    with pytest.raises(BadInput, match=r"damaged|cut off|truncated"):
        read(data[: int(len(data) * share)], f"a.{kind}", **options_for(kind))


@every_kind
def test_a_corrupted_file_gives_clean_text_or_a_message(read, kind):
    chance = random.Random(kind)
    whole = BUILDERS[kind](PARAGRAPHS)
    for _ in range(15):
        data = bytearray(whole)
        for _ in range(chance.choice([1, 3, 20])):
            data[chance.randrange(len(data))] = chance.randrange(256)
        file, options = read.file(data, "a"), Options(**options_for(kind))
        try:
            found = documents.read(file, kind, lambda _: "en", options, Report())
            texts = [sentence.text for sentence in found.sentences]
        except BadInput as error:
            texts = [error.file]
        assert texts
        assert all(text and text == text.strip() and "\n" not in text for text in texts)


@pytest.mark.parametrize("kind", ["docx", "epub", "odt"])
@pytest.mark.parametrize("limit", ["unpacked_bytes", "archive_members", "xml_depth"])
def test_packages_honour_the_limits(read, kind, limit):
    with pytest.raises(BadInput, match=f"CORPUSHUB_MAX_{limit.upper()}"):
        read(BUILDERS[kind](PARAGRAPHS), limits=Limits(**{limit: 1}))


@pytest.mark.parametrize(
    "data",
    [
        random.Random(1).randbytes(5000),
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\x06\0\0\0",
        bytes(100),
        builders.zipped({"a.txt": "text"}),
        builders.zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}),
    ],
    ids=["noise", "picture", "zeros", "archive", "spreadsheet"],
)
def test_other_files_are_no_documents(read, data):
    assert read.kind(data) is None


@pytest.mark.parametrize(
    "text", ["<3 is a heart.", "<Enter> starts it.", "%PDF is a mark.", "From 1:00 --> noon"]
)
def test_text_that_resembles_a_format_is_text(read, text):
    assert read(text) == [text]
