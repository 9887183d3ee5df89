import pytest

from language.text import clean


@pytest.mark.parametrize(
    ("raw", "cleaned"),
    [
        ("  a \t\r\n b\v\x85\u2028c ", "a b c"),
        ("a\u00a0b\u3000c", "a\u00a0b\u3000c"),
        ("\u00a0a\u00a0", "a"),
        ("a\x00b \x1f c", "ab c"),
        ("e\x01\u0301", "é"),
    ],
)
def test_text_becomes_one_clean_line(raw, cleaned):
    assert clean(raw) == cleaned
