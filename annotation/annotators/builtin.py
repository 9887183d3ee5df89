"""Moses' tokens and simplemma's lemmas. Both libraries carry their own data."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from annotation.annotators.base import Annotator, Tick
from annotation.engine import tokens
from formats.model import Annotation, Attributes, Span
from language import codes

NAME = "builtin"
_SIMPLEMMA = {"no": "nb", "hr": "hbs", "sr": "hbs", "bs": "hbs", "sh": "hbs", "fil": "tl"}
# Moses' patterns backtrack, and nothing longer than this is a word.
_LONGEST = 100
# The caches are bounded, so that memory stays flat.
_REMEMBERED = 50_000


@dataclass(frozen=True)
class Builtin:
    lang: str
    name: str = NAME

    @property
    def gives(self) -> str:
        return "words and lemmas" if _lemma_language(self.lang) else "words"

    def annotate(self, texts: Sequence[str], tick: Tick) -> list[Annotation]:
        found = []
        for text in texts:
            found.append(Annotation(list(_words(text, self.lang))))
            tick()
        return found


def for_language(lang: str) -> list[Annotator]:
    return [Builtin(lang)]


def _words(text: str, lang: str) -> Iterator[Span]:
    """Moses looks no further than the next word's first letter, so each stretch is cut once."""
    stretches, start = text.split(" "), 0
    for stretch, following in zip(stretches, [*stretches[1:], ""], strict=True):
        if len(stretch) > _LONGEST:
            words = tokens.annotate(stretch).words
        else:
            context = _context(following) if stretch.endswith((".", ",", "'")) else " A"
            words = _cut(stretch, context, lang, start == 0)
        for word in words:
            yield Span(start + word.start, start + word.end, word.attributes)
        start += len(stretch) + 1


def _context(following: str) -> str:
    first = following[:1]
    return "" if not first else " a" if first.islower() else " 1" if first.isdigit() else " A"


@lru_cache(maxsize=_REMEMBERED)
def _cut(stretch: str, context: str, lang: str, opens: bool) -> Sequence[Span]:
    if stretch.isalpha() or not tokens.suit_moses(stretch):
        words = tokens.split(stretch)
    else:
        words = _tokeniser(lang).tokenize(stretch + context, escape=False)
        words = words[: -1 if context else None]
    if "".join(words) != "".join(stretch.split()):
        words = tokens.split(stretch)
    spans, end = [], 0
    for word in words:
        start = stretch.index(word, end)
        spans.append(Span(start, end := start + len(word), _described(word, lang, opens)))
    return spans


def _described(word: str, lang: str, opens: bool) -> Attributes:
    if not (known := _lemma_language(lang)):
        return {}
    from simplemma import is_known, lemmatize

    # A sentence's capital is no part of the lemma, unless nouns have one anyway.
    if opens and word.istitle() and word != "I" and known not in ("de", "lb"):
        word = word.lower() if is_known(word.lower(), known) else word

    return {"lemma": lemmatize(word, known) if any(map(str.isalpha, word)) else word}


@lru_cache(maxsize=256)
def _lemma_language(lang: str) -> str | None:
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

    code = _SIMPLEMMA.get(codes.primary(lang), codes.primary(lang))
    return code if code in SUPPORTED_LANGUAGES else None


@lru_cache(maxsize=8)
def _tokeniser(lang: str) -> Any:
    # It takes half a second to load.
    from sacremoses import MosesTokenizer

    return MosesTokenizer(codes.primary(lang))
