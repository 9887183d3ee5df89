"""Counts over a column of text, made on its UTF-8 bytes.

A regular expression costs a tenth of a microsecond for every match, and a sentence has dozens of
spaces and stops. So ASCII is dealt with in bulk, and patterns are left with the rare rest.
"""

import string

import numpy as np
import polars as pl
from numpy.typing import NDArray

_ASCII = bytes(range(128))
_CONTINUATIONS = bytes(range(0x80, 0xC0))


def word_lengths(texts: pl.Series) -> pl.DataFrame:
    """`count` and `longest`, of what stands between spaces of any kind."""
    plain = texts.str.replace_all(r"[\s--[ ]]", " ")
    # Without the bytes that continue a character, a byte is a character.
    characters = np.frombuffer(_lines(plain).translate(None, _CONTINUATIONS), np.uint8)
    gaps = np.flatnonzero((characters == ord(" ")) | (characters == ord("\n")))
    lengths = (np.diff(gaps, prepend=-1) - 1).astype(np.uint32)
    firsts = _firsts(characters[gaps])
    return pl.DataFrame(
        {
            "count": np.add.reduceat(lengths > 0, firsts, dtype=np.uint32),
            "longest": np.maximum.reduceat(lengths, firsts),
        }
    )


def letter_count(texts: pl.Series) -> pl.Series:
    """Characters that Unicode calls alphabetic."""
    kept = _without_ascii(texts, but=string.ascii_letters)
    return kept.str.len_chars() - kept.str.count_matches(r"\P{Alphabetic}")


def digits_of(texts: pl.Series) -> pl.Series:
    """The decimal digits of any script, except for 0."""
    return _without_ascii(texts, but="123456789").str.replace_all(r"\D+", "")


def letters_of(texts: pl.Series) -> pl.Series:
    """What near twins have in common: their letters, in one case.

    Upper case also unites ß with ss, ς with σ and the Turkish i's. Marks stay, as they are the
    vowels of Thai and Hindi.
    """
    letters = _without_ascii(texts, but=string.ascii_letters).str.replace_all(r"[^\p{L}\p{M}]+", "")
    return letters.str.to_uppercase().str.replace_all("İ", "I", literal=True)


def _lines(texts: pl.Series) -> bytes:
    """No text has a line break of its own."""
    joined: bytes = texts.str.join("\n").cast(pl.Binary).item()
    return joined + b"\n" if len(texts) else b""


def _firsts(separators: NDArray[np.uint8]) -> NDArray[np.int64]:
    """Where each line's first word is among all words."""
    return np.concatenate([[0], np.flatnonzero(separators == ord("\n")) + 1])[:-1]


def _without_ascii(texts: pl.Series, but: str) -> pl.Series:
    kept = _lines(texts).translate(None, _ASCII.translate(None, f"{but}\n".encode()))
    lines = pl.Series(texts.name, [kept]).cast(pl.String).str.split("\n")
    return lines.explode(empty_as_null=False).head(len(texts))
