import polars as pl
import pytest

from language import words

# Each says "The ferry leaves the harbour at noon every day", which has nine words.
TRANSLATIONS = [
    "渡轮每天中午从港口出发。",
    "フェリーは毎日正午に港を出ます。",
    "เรือข้ามฟากออกจากท่าเรือตอนเที่ยงทุกวัน",
]


def test_spaced_text_is_split_at_spaces():
    assert words.split(" It's a well-known\xa0fact, 사실 ") == [
        "It's",
        "a",
        "well-known",
        "fact,",
        "사실",
    ]


@pytest.mark.parametrize("text", TRANSLATIONS)
def test_unspaced_text_counts_about_as_its_translation_does(text):
    assert 6 <= words.count(text) <= 12
    assert "".join(words.split(text)) == text


def test_latin_words_among_chinese_stay_whole():
    assert words.split("使用Python 3编程。") == ["使用", "Python", "3", "编程。"]


def test_polars_counts_alike():
    texts = [*TRANSLATIONS, "It's a well-known fact, really.", "“你好”，Python!"]
    counts = pl.Series(texts).str.count_matches(words.PATTERN)
    assert counts.to_list() == [words.count(text) for text in texts]


def test_unspaced():
    tags = ["zh-Hant", "ja", "th", "ko", "en", "zh-Latn"]
    assert [tag for tag in tags if words.unspaced(tag)] == ["zh-Hant", "ja", "th"]
