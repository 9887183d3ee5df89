"""Sentence splitting: sentencex proposes the boundaries, and a few general rules correct them."""

import re
from collections.abc import Iterator
from itertools import pairwise

import sentencex

from language.codes import primary

# sentencex takes quadratic time, so it sees a long paragraph in windows.
_WINDOW = 20_000
# It never splits inside quotation marks or brackets, which is wrong for a speech of this length.
_LONG = 300
_ENCLOSING = re.compile("[\"'«»‘’‚“”„‹›()\\[\\]「」『』（）]")
_CLOSERS = "\"'»’”›)\\]」』）"
_STRAY_CLOSERS = re.compile(f"[{_CLOSERS}]+(?=\\s|$)|[”’」』）]+|\\s+»(?=\\s|$)")
_AFTER_BRACKET = re.compile(r"(?<=\w\w[.!?][)\]])\s+(?=\w)")
_LABEL = re.compile(r"\W*(?:\d{1,3}(?:\.\d{1,3})*|[IVXivx]{1,5}|[^\W\d])[.)]\s*|\W*")
_INITIAL = re.compile(r"(?:^|[\s(.-])([^\W\d_])\.\s*$")
_QUOTATIVE = re.compile("と[^てこもりにきう]|って|라고|하고")
# These write ordinal numbers with a full stop.
_ORDINAL_STOP = frozenset(
    ["bs", "cs", "da", "de", "et", "fi", "hr", "hu", "is", "lv", "nb", "nn", "no", "sk", "sl", "tr"]
)
_ORDINAL = re.compile(r"(?:^|\s)(?:\d{1,2}|[IVX]{1,5})\.\s$")
_NAMED_OTHERWISE = {"cmn": "zh", "yue": "zh", "nb": "da", "nn": "da", "no": "da"}


def split(paragraph: str, lang: str) -> list[str]:
    """The trimmed sentences of `paragraph`. Only the space between them is left out."""
    cuts = [0, *_boundaries(paragraph, primary(lang)), len(paragraph)]
    return [text for start, end in pairwise(cuts) if (text := paragraph[start:end].strip())]


def _boundaries(text: str, lang: str) -> Iterator[int]:
    start = 0
    # In text that is all in lower case, a small letter says nothing about a boundary.
    cased = not text.islower()
    for cut in _proposals(text, _NAMED_OTHERWISE.get(lang, lang)):
        if not text[cut - 1].isspace() and (stray := _STRAY_CLOSERS.match(text, cut)):
            cut = stray.end()
        before, after = text[max(start, cut - 40) : cut], text[cut : cut + 40]
        if cut > start and after and not _continues(before, after, lang, cased):
            yield cut
            start = cut


def _proposals(text: str, lang: str) -> Iterator[int]:
    start = 0
    while start < len(text):
        window = text[start : start + _WINDOW]
        ends = _ends(window, lang)
        if start + _WINDOW < len(text):
            # The window's last sentence is incomplete, and opens the next window.
            ends.pop()
        for begin, end in pairwise([0, *ends]):
            piece = window[begin:end]
            inner = [found.end() for found in _AFTER_BRACKET.finditer(piece)]
            if len(piece) > _LONG:
                inner += _ends(_ENCLOSING.sub(" ", piece), lang)[:-1]
            for cut in sorted(inner):
                yield start + begin + _before_opening(piece, cut)
            yield start + end
        start += ends[-1] if ends else _WINDOW - 100


def _before_opening(text: str, cut: int) -> int:
    """Step back over quotation marks that open the next sentence."""
    back = cut
    while back and _ENCLOSING.match(text, back - 1):
        back -= 1
    if back and text[back - 1].isspace():
        return back
    return cut - 1 if text[cut - 1] in "“‘「『（(" else cut


def _ends(text: str, lang: str) -> list[int]:
    """Where sentencex ends each sentence. The last offset is the end of the text."""
    # It cannot take lone surrogates; the replacement keeps the offsets.
    text = text.encode(errors="replace").decode()
    ends, position = [], 0
    for sentence in sentencex.segment(lang, text):
        if sentence and (found := text.find(sentence, position)) >= 0:
            position = found + len(sentence)
            ends.append(position)
    return [*ends[:-1], len(text)]


def _continues(before: str, after: str, lang: str, cased: bool) -> bool:
    first = after.lstrip()[:1]
    if before[-1] in ".!?" and after[0].isascii() and not after[0].isspace():
        return True
    if _LABEL.fullmatch(before) and before.isascii():
        return True
    # Georgian letters count as lower case, though no sentence starts with a capital.
    if cased and first.islower() and not "\u10d0" <= first <= "\u10ff":
        return not re.match(r"\w[.)] |[a-z]{1,2}[A-Z]", after.lstrip())
    if first in ",;" or not any(map(str.isalnum, after)):
        return True
    if (initial := _INITIAL.search(before)) and initial[1].isupper() and lang != "en":
        return True
    if lang in _ORDINAL_STOP and _ORDINAL.search(before):
        return True
    return before.rstrip()[-1:] in '」』"”' and bool(_QUOTATIVE.match(after))
