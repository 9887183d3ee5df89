"""Between plain text and the tokens that a Moses system was trained on."""

from functools import cache
from typing import Any

import regex

from language import codes

_WORD = regex.compile(r"\w+")
_STARTS_SENTENCE = regex.compile(r"(?<=^\W*|[.!?]\s\W*)\p{Ll}")


def tokenise(text: str, lang: str) -> str:
    """With `|`, `<` and the like as entities, since the decoder reads them as syntax."""
    return str(_moses(codes.primary(lang))[0].tokenize(text, return_str=True))


def detokenise(line: str, lang: str) -> str:
    return str(_moses(codes.primary(lang))[1].detokenize(line.split()))


def recase(translation: str, source: str) -> str:
    """Words that came through unchanged get their capitals back, and so do sentence starts."""
    if source.isupper():
        return translation.upper()
    words = _WORD.findall(source)
    # The first word's capital says nothing about the word itself.
    telling = [word for place, word in enumerate(words) if place or word != word.capitalize()]
    cased = {word.lower(): word for word in telling if len(word) > 1 and word.lower() not in words}
    translation = _WORD.sub(lambda found: cased.get(found[0], found[0]), translation)
    if words and words[0].islower():
        return translation
    return _STARTS_SENTENCE.sub(lambda found: found[0].title(), translation)


@cache
def _moses(lang: str) -> tuple[Any, Any]:
    # The import takes half a second, which only a tokenised engine needs to pay.
    from sacremoses import MosesDetokenizer, MosesTokenizer

    return MosesTokenizer(lang), MosesDetokenizer(lang)
