import pytest

from language.errors import BadInput

SRT = """1
00:00:01,000 --> 00:00:02,500
<i>Hello.</i> The ferry
leaves at noon,

2
00:00:02,600 --> 00:00:04,000
{\\an8}and it is late.

3
00:00:04,100 --> 00:00:06,000 X1:10 X2:20
- How late?
- An hour &amp; more.

4
01:00:00,000 --> 01:00:01,000
1984

"""


def timed(sentences):
    return [(one.text, float(one.meta["start"]), float(one.meta["end"])) for one in sentences]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r\r\n"])
def test_sentences_are_put_together_and_keep_their_times(read, line_end):
    sentences = read.sentences(SRT.replace("\n", line_end))
    assert timed(sentences) == [
        ("Hello.", 1, 2.5),
        ("The ferry leaves at noon, and it is late.", 1, 4),
        ("How late?", 4.1, 6),
        ("An hour & more.", 4.1, 6),
        ("1984", 3600, 3601),
    ]
    assert [one.starts_paragraph for one in sentences] == [True, False, False, False, True]


def test_webvtt_leaves_out_names_notes_and_styles(read):
    text = (
        "WEBVTT - a film\n\nSTYLE\n::cue { color: red }\n\nopening\n"
        "00:01.000 --> 00:02.000 align:start\n<v Captain>All <00:01.500><c.loud>aboard</c>!\n\n"
        "NOTE check this\n\nclosing\n00:03.000 --> 00:04.000\nWait.\n"
    )
    assert timed(read.sentences(text)) == [("All aboard!", 1, 2), ("Wait.", 3, 4)]
    assert read.skipped == {"notes": 1}


def test_captions_without_punctuation_do_not_become_one_sentence(read):
    text = "".join(f"{n}\n00:00:{n:02},000 --> 00:00:{n:02},900\nand so on\n\n" for n in range(12))
    assert [one.text for one in read.sentences(text)] == [" ".join(["and so on"] * 6)] * 2


@pytest.mark.parametrize("ending", ["5\n01:00:0x,000 --> 01:00:03,000\nHi.", "5\n01:00:02,0"])
def test_damaged_times_are_refused(read, ending):
    with pytest.raises(BadInput, match=r"line 20: .*times"):
        read(SRT + ending)


def test_a_title_above_the_cues_is_counted(read):
    assert read(SRT) == read(f"The ferry\nA short film\n\n{SRT}")
    assert read.skipped == {"lines above the first cue": 2}


def test_a_damaged_first_cue_does_not_turn_the_file_into_text(read):
    with pytest.raises(BadInput, match=r"line 2: .*times"):
        read(SRT.replace("-->", "-x>", 1))
