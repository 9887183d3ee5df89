"""A text as tokens that know their place, and the way back from tokens to text."""

import re
from collections.abc import Iterable, Sequence
from html import unescape
from itertools import pairwise

from workbench.engines import tokens
from workbench.markup.lines import URL, Line
from workbench.markup.scanning import ENTITY
from workbench.scoring.distance import WORD

Span = tuple[int, int]

# The tokeniser would tear these apart: addresses, and variables such as `{0}` and `%1$s`.
PROTECTED = re.compile(
    rf"{URL}|\{{\{{?[\w.:!]{{1,40}}\}}\}}?|%(?:\d\$|\(\w{{1,40}}\))?[sdif](?![^\W\d])"
)
_MOSES = {"&": "&amp;", "|": "&#124;", "<": "&lt;", ">": "&gt;", "'": "&apos;", '"': "&quot;"}
_ESCAPES = str.maketrans(_MOSES | {"[": "&#91;", "]": "&#93;"})


def by_spaces(text: str) -> list[Span]:
    return [found.span() for found in re.finditer("[^ ]+", text)]


def by_spaces_and_tags(line: Line) -> list[Span]:
    """As m4loc's own tokeniser has it, where a tag always ends a token."""
    return cut(by_spaces(line.text), [tag.offset for tag in line.tags])


def by_words(text: str) -> list[Span]:
    """Words and marks. An entity is one mark, so that no tag can land inside it."""
    masked = ENTITY.sub(lambda found: "&" + " " * (len(found[0]) - 1), _masked(text))
    spans = (found.span() for found in WORD.finditer(masked))
    return [
        entity.span() if (entity := ENTITY.match(text, start)) else (start, end)
        for start, end in spans
    ]


def by_moses(text: str, lang: str) -> list[Span]:
    masked = _masked(text)
    return _locate(map(unescape, tokens.tokenise(masked, lang).split()), masked)


def cut(spans: Sequence[Span], offsets: Iterable[int]) -> list[Span]:
    cuts = set(offsets)
    return [
        piece
        for start, end in spans
        for piece in pairwise([start, *(at for at in range(start + 1, end) if at in cuts), end])
    ]


def tokenise(text: str, lang: str) -> str:
    """A line for a Moses decoder, with addresses and variables whole."""
    return " ".join(text[start:end].translate(_ESCAPES) for start, end in by_moses(text, lang))


def lowercase(text: str) -> str:
    """Addresses and variables keep their capitals."""
    edges = [0, *(edge for found in PROTECTED.finditer(text) for edge in found.span()), len(text)]
    pieces = (text[start:end] for start, end in pairwise(edges))
    return "".join(piece if at % 2 else piece.lower() for at, piece in enumerate(pieces))


def recase(text: str, source: str) -> str:
    """Capitals by the source's example. Entities, addresses and variables stay as they are."""
    kept = re.compile(f"{PROTECTED.pattern}|{ENTITY.pattern}")
    hidden = (found[0] for found in kept.finditer(text.replace("\0", "")))
    cased = tokens.recase(kept.sub("\0", text.replace("\0", "")), PROTECTED.sub("", source))
    return re.sub("\0", lambda _: next(hidden), cased)


def detokenise(line: str, lang: str) -> tuple[str, list[Span]]:
    """The text, without Moses's escapes, and where each token is in it."""
    text = tokens.detokenise(line, lang)
    found = ("-" if token == "@-@" else unescape(token) for token in line.split(" ") if token)
    return text, _locate(found, text)


def _masked(text: str) -> str:
    return PROTECTED.sub(lambda found: "x" * len(found[0]), text)


def _locate(found: Iterable[str], text: str) -> list[Span]:
    spans, end = [], 0
    for token in found:
        # A token that the tokeniser has rewritten still counts, or the trace would slip.
        start = text.find(token, end)
        start, end = (start, start + len(token)) if start >= 0 else (end, end)
        spans.append((start, end))
    return spans
