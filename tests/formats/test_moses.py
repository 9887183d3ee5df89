import pytest

from formats.model import Document
from language.errors import BadInput
from tests.formats.given import PAIRS, lines, links, moses, zipped

ENGLISH, GERMAN = lines(PAIRS, 0), lines(PAIRS, 1)


def test_two_files_are_a_pair_in_the_order_given(upload):
    assert upload({"one.txt": ENGLISH, "two": GERMAN}) == PAIRS


@pytest.mark.parametrize(
    "names",
    [
        ("train.de", "train.en"),
        ("corpus.en-de.de", "corpus.en-de.en"),
        ("de.txt", "en.txt"),
        ("News_DE.TXT", "News_EN.TXT"),
        ("a.tgt", "a.src"),
        ("a.ger", "a.eng"),
        ("german.txt", "other.txt"),
    ],
)
def test_names_win_over_the_order(upload, names):
    assert upload(dict(zip(names, (GERMAN, ENGLISH), strict=True))) == PAIRS
    assert "because of the files' names" in upload.warnings


@pytest.mark.parametrize("stray", ["\r", "\v", "\f", "\x85", "\u2028", "\u2029", "\t"])
def test_only_a_line_feed_ends_a_line(upload, stray):
    files = {"a.en": f"one{stray}two\nthree\n", "a.de": "eins\ndrei"}
    assert upload(files) == [("one two", "eins"), ("three", "drei")]


@pytest.mark.parametrize("first", ["<b>Yes</b>", "<g id='1'>Yes</g>", "a\tb", '{"a": 1}', "en,de"])
def test_lines_that_look_like_another_format_stay_lines(upload, first):
    pairs = [(first.replace("\t", " "), "Ja"), *PAIRS]
    assert upload({"a.en": f"{first}\n{ENGLISH}", "a.de": f"Ja\n{GERMAN}"}) == pairs


def test_unequal_files_are_refused_before_any_unit(upload):
    with pytest.raises(BadInput, match=r"a\.de, line 5: a\.en has 4 lines and a\.de has 5"):
        next(upload.items({"a.en": ENGLISH, "a.de": GERMAN + "Noch eine"}))


def test_blank_lines_at_the_end_do_not_count(upload):
    assert upload({"a.en": ENGLISH + "\n \n", "a.de": GERMAN.rstrip()}) == PAIRS
    assert "repaired 2" in upload.warnings


@pytest.mark.parametrize(
    ("files", "langs", "cause"),
    [
        ({"a.en": ENGLISH}, "en,de", "add the other file"),
        ({"a.en": ENGLISH, "a.de": ""}, "en,de", r"a\.de: the file is empty"),
        ({"one": ENGLISH, "two": GERMAN}, "", "do not tell their languages"),
    ],
)
def test_half_a_pair_is_refused(upload, files, langs, cause):
    with pytest.raises(BadInput, match=cause):
        upload(files, langs)


def test_a_bad_byte_far_in_is_refused_with_its_line(upload):
    files = {"a.en": "line\n" * 60_001, "a.de": "größer\n".encode() * 60_000 + b"T\xfcr\n"}
    with pytest.raises(BadInput, match=r"a\.de, line 60001: these bytes are not UTF-8"):
        upload(files)


def test_a_code_page_that_shows_only_far_in_is_found(upload):
    files = {"a.en": "line\n" * 60_001, "a.de": b"Zeile\n" * 60_000 + b"T\xfcr\n"}
    assert upload(files)[-1] == ("line", "Tür")
    assert "cp1252" in upload.warnings


def test_the_encoding_can_be_overridden(upload):
    files = {"a.en": "x\n", "a.de": "Tür\n".encode("cp437")}
    assert upload(files, encoding="IBM437") == [("x", "Tür")]
    with pytest.raises(BadInput, match="line 1: these bytes are not UTF-8"):
        upload(files, encoding="utf8")


def test_an_opus_download_reads_as_its_pair(upload):
    download = {
        "README": "Corpus Name: Books",
        "LICENSE": "Free",
        "Books.de-en.en": ENGLISH,
        "Books.de-en.de": GERMAN,
        "Books.de-en.ids": "de/a.xml.gz\ten/a.xml.gz\ts1\ts1\n",
        "Books.de-en.xml": links(["s1;s1"]),
        "__MACOSX/._Books.de-en.en": b"\0\5\26\7",
    }
    assert upload({"de-en.txt.zip": zipped(download)}, "") == [pair[::-1] for pair in PAIRS]


def test_an_archive_may_hold_several_corpora_and_languages(upload):
    files = {**moses(PAIRS), "a.fr": "un\n" * 4, "dev.en": "Yes\n", "dev.de": "Ja\n"}
    assert upload({"a.zip": zipped({"a.tgt": GERMAN, "a.src": ENGLISH})}) == PAIRS
    assert upload({"a.zip": zipped(files)}) == [*PAIRS, ("Yes", "Ja")]
    assert list(upload.units({"a.zip": zipped(files)}, "")[0].texts) == ["en", "de", "fr"]


def test_other_text_files_are_documents(upload):
    archive = {"a.zip": zipped({"en/a.txt": ENGLISH, "b.txt": GERMAN})}
    for files, documents in ((archive, False), (moses(PAIRS), True)):
        items = upload.items(files, documents=documents)
        assert [(type(item), item.lang) for item in items] == [(Document, "en"), (Document, "de")]


def test_factors_become_annotation(upload):
    files = {"a.en": "houses|house|NNS &#124;|&#124;|SYM\n", "a.de": "Häuser &#124;\n"}
    [unit] = upload.units(files, factors=("word", "lemma", "pos"))
    assert unit.texts == {"en": "houses |", "de": "Häuser |"}
    assert unit.annotations["en"].words == [
        (0, 6, {"lemma": "house", "pos": "NNS"}),
        (7, 8, {"lemma": "|", "pos": "SYM"}),
    ]


def test_unequal_factors_are_refused(upload):
    files = {"a.en": "a|DT\nb|NN\n", "a.de": "ein|ART\nzu|viel|X\n"}
    with pytest.raises(BadInput, match=r"a\.de, line 2: “zu\|viel\|X” has 3 factors, but 2"):
        upload(files, factors=("word", "pos"))
