import polars as pl
import regex
from hypothesis import given
from hypothesis import strategies as st

from language.text import clean
from selections.engine import scanning

TEXT = st.text("aZ 09.\u00a0\u3000ßé\u0301İ日٤𝒜😀-", max_size=12).map(clean)


@given(st.lists(TEXT, max_size=5))
def test_counts_on_bytes_equal_those_on_characters(texts):
    column = pl.Series(texts, dtype=pl.String)
    assert scanning.word_lengths(column).rows() == [
        (len(text.split()), max(map(len, text.split()), default=0)) for text in texts
    ]

    def only(pattern):
        return ["".join(regex.findall(pattern, text)) for text in texts]

    assert scanning.letter_count(column).to_list() == list(map(len, only(r"\p{Alphabetic}")))
    assert scanning.digits_of(column).to_list() == only(r"[^\D0]")
    assert scanning.letters_of(column).to_list() == [
        text.upper().replace("İ", "I") for text in only(r"[\p{L}\p{M}]")
    ]
