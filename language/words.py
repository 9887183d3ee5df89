"""Words for counting, in scripts with and without spaces."""

import re
from functools import lru_cache

from language.codes import primary

_UNSPACED_LANGUAGES = frozenset(
    ["bo", "cmn", "dz", "gan", "ja", "km", "lo", "lzh", "my", "shn", "th", "wuu", "yue", "zh"]
)
_HAN = "\u3005-\u3007\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af"
_HIRAGANA = "\u3041-\u309f"
_KATAKANA = "\u30a1-\u30fa\u30fc-\u30ff\u31f0-\u31ff\uff66-\uff9f"
_THAI_LAO = "\u0e01-\u0e3a\u0e40-\u0e4e\u0e81-\u0ece\u0edc-\u0edf"
_KHMER_BURMESE = "\u1000-\u103f\u1050-\u108f\u1780-\u17d3"
_TIBETAN = "\u0f40-\u0fbc"
# The inside of a character class: the letters of scripts that put no space between words.
UNSPACED_LETTERS = _HAN + _HIRAGANA + _KATAKANA + _THAI_LAO + _KHMER_BURMESE + _TIBETAN
_PUNCTUATION = (
    "!-/:-@\u0f0b-\u0f14\u104a\u104b\u17d4-\u17d6\u200b\u2010-\u2027\u3001-\u3004\u3008-\u301f"
    "\u30fb\uff01-\uff0f\uff1a-\uff1f"
)
# Without a dictionary, a run of letters is cut into stretches as long as the script's average
# word. The syntax is also valid in Polars, so that columns can be counted in the same way.
PATTERN = (
    f"[{_PUNCTUATION}]*"
    f"(?:[{_HAN}]{{1,2}}|[{_HIRAGANA}]{{1,3}}|[{_KATAKANA}]{{1,8}}|[{_THAI_LAO}]{{1,5}}"
    f"|[{_KHMER_BURMESE}]{{1,6}}|[{_TIBETAN}]+(?:\u0f0b[{_TIBETAN}]+)?)"
    f"[{_PUNCTUATION}]*"
    f"|[^\\s{UNSPACED_LETTERS}]+"
)
_WORD = re.compile(PATTERN)
_UNSPACED_LETTER = re.compile(f"[{UNSPACED_LETTERS}]")


@lru_cache(maxsize=4096)
def unspaced(lang: str) -> bool:
    """Whether the language is written without spaces between its words."""
    return primary(lang) in _UNSPACED_LANGUAGES and "-Latn" not in lang


def split(text: str) -> list[str]:
    """What stands between spaces; in scripts without spaces, stretches of a word's length."""
    if text.isascii() or not _UNSPACED_LETTER.search(text):
        return text.split()
    return _WORD.findall(text)


def count(text: str) -> int:
    return len(split(text))
