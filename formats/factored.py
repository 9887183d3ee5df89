"""Factored Moses: each token is its factors between bars, as in `houses|house|NNS`."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import BinaryIO

from formats import decoding
from formats.model import Annotation, File, Span, Unit
from formats.output import write_lines
from formats.report import Report
from formats.segments import Segments
from language.errors import BadInput

_SURFACE = ("word", "surface", "form", "token")
_ESCAPES = {"&": "&amp;", "|": "&#124;", "<": "&lt;", ">": "&gt;", "[": "&#91;", "]": "&#93;"}
_UNESCAPES = {code: sign for sign, code in _ESCAPES.items()}
_UNESCAPES |= {"&bar;": "|", "&apos;": "'", "&quot;": '"', "&#32;": " "}
_ESCAPED = re.compile("|".join(_UNESCAPES))
_ESCAPING = str.maketrans(_ESCAPES)


def units(
    names: Mapping[str, str], lines: Sequence[Iterable[str]], segments: Segments
) -> Iterator[Unit]:
    """`names` gives each language's file name, and `lines` its cleaned lines."""
    factors = segments.options.factors
    if len(set(factors)) < len(factors) or not all(map(_is_name, factors)):
        raise BadInput("factors need distinct names of letters and digits, as in word,lemma,pos")
    surface = next((name for name in factors if name.lower() in _SURFACE), factors[0])
    plain: dict[str, bool] = {}
    for number, row in enumerate(zip(*lines, strict=False), 1):
        texts, annotations = {}, {}
        for lang, line in zip(names, row, strict=True):
            if not line:
                continue
            # Often only one language is factored.
            if plain.setdefault(lang, "|" not in line and len(factors) > 1):
                what = "has no factors, and is read as plain text"
                segments.report.note("warning", names[lang], what)
                texts[lang] = _unescape(line)
                continue
            try:
                texts[lang], annotations[lang] = _sentence(line, factors, surface)
            except BadInput as error:
                raise BadInput(error.cause, names[lang], number) from None
        if segments.keeps(texts, number):
            yield Unit(texts, annotations=annotations or None)


def _is_name(factor: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]*", factor)) and factor[:3].lower() != "xml"


def _sentence(line: str, factors: Sequence[str], surface: str) -> tuple[str, Annotation]:
    words, spans, start = [], [], 0
    for token in line.split(" "):
        values = token.split("|")
        if len(values) != len(factors):
            named = f"{len(factors)} are named ({', '.join(factors)})"
            raise BadInput(f"“{token[:60]}” has {len(values)} factors, but {named}")
        attributes = dict(zip(factors, map(_unescape, values), strict=True))
        if not (word := attributes.pop(surface).strip()):
            raise BadInput(f"“{token[:60]}” has no word; write a bar as &#124;")
        words.append(word)
        spans.append(Span(start, start + len(word), attributes))
        start += len(word) + 1
    return " ".join(words), Annotation(spans)


def _unescape(text: str) -> str:
    return _ESCAPED.sub(lambda match: _UNESCAPES[match[0]], text) if "&" in text else text


def warn_if_factored(file: File, report: Report) -> None:
    tokens = decoding.glimpse(decoding.head_of(file, 2000)).split()[:100]
    if len(tokens) > 2 and all("|" in token for token in tokens[:-1]):
        report.note("warning", file.name, "looks factored; name its factors to keep them apart")


def write(units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO) -> None:
    """A unit a line, with a tab between languages. A language's first word fixes its factors."""
    factors: dict[str, list[str]] = {}
    write_lines(("\t".join([_side(u, lang, factors) for lang in langs]) for u in units), stream)


def _side(unit: Unit, lang: str, factors: dict[str, list[str]]) -> str:
    text = unit.texts.get(lang, "")
    annotation = unit.annotations.get(lang) if unit.annotations else None
    if not annotation or not annotation.words:
        missing = "|_" * len(factors.setdefault(lang, []))
        return " ".join([word + missing for word in text.translate(_ESCAPING).split(" ") if word])
    first = annotation.words[0].attributes
    names = factors.setdefault(lang, [name for name in first if name != "id"])
    tokens = (
        [text[word.start : word.end], *(word.attributes.get(name) or "_" for name in names)]
        for word in annotation.words
    )
    return " ".join("|".join(map(_escape, token)) for token in tokens)


def _escape(value: str) -> str:
    return value.translate(_ESCAPING).replace(" ", "&#32;")
