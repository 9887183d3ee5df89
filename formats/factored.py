"""Factored Moses: each token is its factors between bars, as in `houses|house|NNS`."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import BinaryIO

from formats import decoding
from formats.annotated import packing, vertical
from formats.annotated.survey import Layout, annotation_of, in_order, surveyed
from formats.annotated.words import BLANK, MISSING, Region, Word, is_name, place
from formats.model import Annotation, File, Memory, Unit
from formats.options import Options
from formats.output import write_lines
from formats.report import Report
from formats.segments import Segments
from language.errors import BadInput

# Factors that are no attributes: the regions that start at a word, and whether a space precedes it.
REGIONS, SPACE = "regions", "space"
_ESCAPES = {"&": "&amp;", "|": "&#124;", "<": "&lt;", ">": "&gt;", "[": "&#91;", "]": "&#93;"}
_UNESCAPES = {code: sign for sign, code in _ESCAPES.items()}
_UNESCAPES |= {"&bar;": "|", "&apos;": "'", "&quot;": '"', "&#32;": " ", "&#95;": BLANK}
_ESCAPED = re.compile("|".join(_UNESCAPES))
_ESCAPING = str.maketrans(_ESCAPES)


def units(
    names: Mapping[str, str], rows: Iterable[Sequence[str]], segments: Segments
) -> Iterator[Unit]:
    """`names` gives each language's file name, and each of `rows` a cleaned line for each."""
    factors = segments.options.factors
    if len(set(factors)) < len(factors) or not all(map(is_name, factors)):
        raise BadInput("factors need distinct names of letters and digits, as in word,lemma,pos")
    surface = vertical.surface_of(factors)
    plain: dict[str, bool] = {}
    for number, row in enumerate(rows, 1):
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


def read(file: File, options: Options, report: Report) -> Memory:
    """What `write` prints: the languages side by side, with a tab between."""
    if len(langs := options.langs) < 2:
        raise BadInput("name the languages of the factored columns, as in en,de", file.name)
    segments = Segments(file.name, options, report)

    def rows() -> Iterator[list[str]]:
        with decoding.open_text(file, options, report) as stream:
            for number, line in enumerate(segments.lines(stream), 1):
                cells = [segments.clean(cell, number) for cell in line.split("\t")]
                if any(cells[len(langs) :]):
                    raise segments.error(f"there are more than {len(langs)} columns", number)
                yield (cells + [""] * len(langs))[: len(langs)]

    found = units(dict.fromkeys(langs, file.name), rows(), segments)
    return Memory(file.name, "factored", langs[0], found)


def _sentence(line: str, factors: Sequence[str], surface: str) -> tuple[str, Annotation]:
    words: list[Word] = []
    regions: list[Region] = []
    text = ""
    for token in line.split(" "):
        values = token.split("|")
        if len(values) != len(factors):
            named = f"{len(factors)} are named ({', '.join(factors)})"
            raise BadInput(f"“{token[:60]}” has {len(values)} factors, but {named}")
        given = dict(zip(factors, values, strict=True))
        if not (word := _unescape(given.pop(surface)).strip()):
            raise BadInput(f"“{token[:60]}” has no word; write a bar as &#124;")
        said = {name: _unescape(value) for name, value in given.items() if value not in MISSING}
        if REGIONS in said:
            regions += packing.unpack(len(words), said.pop(REGIONS))
        word = "" if word == BLANK and "form" in said else word
        text += (" " if word and said.get(SPACE) != "no" else "") + word
        said.pop(SPACE, None)
        words.append(Word(word, said))
    text = text.lstrip(" ")
    return text, place(text, words, regions) or Annotation([])


def _unescape(text: str) -> str:
    return _ESCAPED.sub(lambda match: _UNESCAPES[match[0]], text) if "&" in text else text


def warn_if_factored(file: File, report: Report) -> None:
    tokens = decoding.glimpse(decoding.head_of(file, 2000)).split()[:100]
    if len(tokens) > 2 and all("|" in token for token in tokens[:-1]):
        report.note("warning", file.name, "looks factored; name its factors to keep them apart")


def write(
    units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO, factors: Sequence[str] = ()
) -> None:
    """A unit a line, with a tab between languages. Without `factors`, all that the units have."""
    with surveyed(units, langs) as survey:
        factors = factors or factors_of(survey.layouts.values())
        tagged = [(lang, factors if survey.layouts[lang].annotated else ["word"]) for lang in langs]
        lines = ("\t".join([_side(unit, *side) for side in tagged]) for unit in survey)
        write_lines(lines, stream)


def factors_of(layouts: Collection[Layout], chosen: Sequence[str] = ()) -> Sequence[str]:
    """The chosen factors, if the units have them, or else all that they have."""
    held = in_order(set().union(*(layout.names for layout in layouts)))
    held += [REGIONS] * any(layout.regions for layout in layouts)
    missing = [name for name in chosen if name not in (*held, REGIONS, SPACE)]
    if missing and any(layout.annotated for layout in layouts):
        raise BadInput(f"no word has the factor “{missing[0][:40]}”; there are {', '.join(held)}")
    return chosen or held


def _side(unit: Unit, lang: str, factors: Sequence[str]) -> str:
    text, annotation = unit.texts.get(lang, ""), annotation_of(unit, lang)
    packed = packing.pack(annotation) if REGIONS in factors else {}
    tokens = []
    for number, (start, end, said) in enumerate(annotation.words):
        space = "no" if start and not text[start - 1].isspace() else "yes"
        own = {**said, REGIONS: packed.get(number), SPACE: space}
        tokens.append(
            "|".join(
                _escape(text[start:end]) or BLANK if name == "word" else _factor(own.get(name))
                for name in factors
            )
        )
    return " ".join(tokens)


def token(word: str, factors: Iterable[str | None]) -> str:
    return "|".join([_escape(word), *map(_factor, factors)])


def _factor(value: str | None) -> str:
    return "&#95;" if value == BLANK else _escape(value) if value else BLANK


def _escape(value: str) -> str:
    return value.translate(_ESCAPING).replace(" ", "&#32;")
