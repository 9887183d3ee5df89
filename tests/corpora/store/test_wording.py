import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpora.store import wording

SENTENCES = st.lists(st.sampled_from(["a", "b.", "c", "文。", "d!"]), max_size=5).map(" ".join)


@pytest.mark.parametrize(
    ("old", "new", "removed", "added"),
    [
        ("Open the file.", "Open the folder.", ["file"], ["folder"]),
        ("a red big car", "a small blue car", ["red big"], ["small blue"]),
        ("请打开文件。", "请关闭文件。", ["打开"], ["关闭"]),
        ("PDFを開く", "PDFを閉じる", ["開く"], ["閉じる"]),
        ("यह किताब है", "यह किताबें है", ["किताब"], ["किताबें"]),
    ],
)
def test_differences_are_whole_words_or_letters_without_spaces(old, new, removed, added):
    pieces = wording.compare(old, new)
    assert [text for kind, text in pieces if kind == "removed"] == removed
    assert [text for kind, text in pieces if kind == "added"] == added


@given(st.text(), st.text())
def test_a_comparison_holds_both_texts(old, new):
    pieces = wording.compare(old, new)
    assert "".join(text for kind, text in pieces if kind != "added") == old
    assert "".join(text for kind, text in pieces if kind != "removed") == new


@pytest.mark.parametrize(
    "pieces",
    [
        ["One is here. Really.", "Two is there."],
        ["One is here.", "And Two is there."],
        ["One is gone!", "Second is there."],
        ["", "Two is there."],
        ["One is here.", ""],
        ["Ganz anders.", "Und noch viel länger als zuvor."],
    ],
)
def test_an_edit_lands_in_the_sentence_that_it_was_made_in(pieces):
    text = " ".join(filter(None, pieces))
    assert wording.spread(["One is here.", "Two is there."], text) == pieces


@given(st.lists(SENTENCES, min_size=1, max_size=4), SENTENCES.filter(bool))
def test_spreading_keeps_the_text_exactly(sentences, text):
    pieces = wording.spread(sentences, text)
    assert (len(pieces), " ".join(filter(None, pieces))) == (len(sentences), text)
    if whole := " ".join(filter(None, sentences)):
        assert wording.spread(sentences, whole) == sentences
