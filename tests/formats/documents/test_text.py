import textwrap
import tracemalloc

import pytest

from formats import documents
from formats.documents import text as plain_text
from formats.documents.wrapping import Joiner
from formats.limits import Limits
from formats.options import Options
from formats.report import Report
from language.errors import BadInput

FIRST = (
    "The ferry to the island leaves the harbour at noon on most days of the week. "
    "It carries the post, the milk and anyone who asks the captain in good time."
)
SECOND = "In winter the crossing takes an hour longer, because the bay is full of drifting ice."
EXPECTED = [FIRST.replace(". It", ". | It"), SECOND]
WRAPPED = f"{textwrap.fill(FIRST, 50)}\n\n{textwrap.fill(SECOND, 50)}\n"


@pytest.mark.parametrize(
    "text",
    [
        WRAPPED,
        WRAPPED.replace("\n", "\r\n"),
        WRAPPED.replace("\n", "\r"),
        WRAPPED.replace("\n", "\r\r\n"),
        WRAPPED.replace("\n\n", "\n    "),
        f"{FIRST}\n{SECOND}",
        f"\n\n{FIRST}\n \n\n{SECOND}\n",
        FIRST.replace(". It", ".\nIt") + f"\n\n{SECOND}",
        f"{WRAPPED}\n* * *\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_every_layout_gives_the_same_paragraphs(read, text, encoding):
    assert read(text.encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    "lines",
    [
        ["Open the file in a new window", "Save the file under another name", "Close it. Or not."],
        ["we went down to the harbour at noon", "and then we took the ferry across", "it was late"],
        ["the ferry leaves at noon each day .", "it carries the post and the milk .", "yes ."],
    ],
)
def test_lines_that_stand_alone_are_not_joined(read, lines):
    assert [line.replace(" | ", " ") for line in read("\n".join(lines))] == lines


def test_headings_and_list_items_stay_apart_in_wrapped_text(read):
    items = "- a ticket for each\n- warm clothes"
    found = read(f"Timetable\n{WRAPPED}{items}")
    assert found == ["Timetable", *EXPECTED, *items.split("\n")]


def test_chinese_lines_are_joined_without_spaces(read):
    text = "渡轮每天中午从港口出发前往小岛，船上载着邮件和牛奶。冬天海湾里满是浮冰。"
    assert read(textwrap.fill(text, 15), lang="zh") == [text.replace("。冬", "。 | 冬")]


def test_ligatures_soft_hyphens_and_controls_are_resolved(read):
    assert read("The ﬁrst ﬂoor is sta\xadble\x07 and dry, they say.") == [
        "The first floor is stable and dry, they say."
    ]
    assert read.report.warnings() == ["upload: repaired 1: control characters (line 1)"]


@pytest.mark.parametrize(
    ("lines", "elsewhere", "expected"),
    [
        ("a sta-/ble way", "", "a stable way"),
        ("a sta\xad/ble way", "", "a stable way"),
        ("a well-/known way", "", "a well-known way"),
        ("the co-/op shop", "a co-op", "the co-op shop"),
        ("the long-/ship", "a longship", "the longship"),
        ("the word-/level score", "the word is at that level", "the word-level score"),
        ("die Haus-/türen", "das haus hat türen", "die Haustüren"),
        ("Baden-/Württemberg", "", "Baden-Württemberg"),
        ("die EU-/weite Regel", "", "die EU-weite Regel"),
        ("INTER-/NATIONAL", "", "INTERNATIONAL"),
        ("Ein- oder Aus-/und Umbau", "", "Ein- oder Aus- und Umbau"),
        ("state-of-/the-art", "", "state-of-the-art"),
        ("o guarda-/-chuva", "", "o guarda-chuva"),
        ("пере-/вод", "", "перевод"),
        ("pages 10-/12", "", "pages 10-12"),
        ("a dash -/then more", "", "a dash - then more"),
    ],
)
def test_hyphens_at_line_ends(lines, elsewhere, expected):
    lines = lines.split("/")
    assert Joiner([*lines, elsewhere]).join(lines) == expected


@pytest.mark.parametrize("text", [" ".join([FIRST] * 20), textwrap.fill(" ".join([FIRST] * 20))])
def test_reading_in_pieces_cuts_no_sentence(read, monkeypatch, text):
    monkeypatch.setattr(plain_text, "_PIECE", 301)
    assert read(text) == [" | ".join([EXPECTED[0]] * 20)]


def test_an_endless_sentence_is_refused_with_its_line(read):
    with pytest.raises(BadInput, match=r"line 2: a sentence is too long"):
        read("Short.\n" + "word " * 100_000, limits=Limits(segment_bytes=150_000))


def test_memory_does_not_grow_with_the_file(read, monkeypatch):
    monkeypatch.setattr(plain_text, "_SAMPLE", 2000)
    peaks = []
    for count in (600, 3000):
        file = read.file(f"{'word ' * 200}ends.\n" * count)
        tracemalloc.start()
        found = documents.read(file, "text", lambda _: "en", Options(), Report())
        assert sum(1 for _ in found.sentences) == count
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.5 * peaks[0]
