"""Between words as a list, which is how files and taggers have them, and spans of a text."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from formats.annotated.tags import head_of
from formats.model import Annotation, Attributes, Span
from language.errors import BadInput

# What stands for a missing value in a column.
BLANK = "_"
MISSING = ("", BLANK)
_NAME = re.compile(r"(?!xml)[A-Za-z_][A-Za-z0-9_.-]*", re.IGNORECASE | re.ASCII)
# Regions may each cover all words, so their number bounds the work on a sentence.
MOST_REGIONS = 1000
# Comparing two strings takes a bit for each pair of their characters.
_LONGEST_COMPARED = 20_000


class Word(NamedTuple):
    """The second word of a contraction has no text of its own, and the attribute `form`."""

    text: str
    attributes: Attributes


class Region(NamedTuple):
    """The words from number `first` up to `end`, counted from 0."""

    first: int
    end: int
    attributes: Attributes


def is_name(name: str) -> bool:
    """Whether this can name an attribute of a word or a region."""
    return name != "span" and bool(_NAME.fullmatch(name))


def form_of(text: str, word: Span) -> str:
    return word.attributes.get("form") or text[word.start : word.end] or BLANK


def regions_of(annotation: Annotation) -> list[Region]:
    """Each region as the words that it touches, by its start and the longest first."""
    if not annotation.regions:
        return []
    # A word without text goes with the one before it.
    starts = [word.start - (word.start == word.end) for word in annotation.words]
    ends = [word.end for word in annotation.words]
    found = (
        Region(bisect_right(ends, start), bisect_left(starts, end), attributes)
        for start, end, attributes in annotation.regions
    )
    return sorted((r for r in found if r.first < r.end), key=lambda r: (r.first, -r.end))


def spaced(words: Iterable[Word]) -> str:
    return " ".join(word.text for word in words if word.text)


def place(text: str, words: Sequence[Word], regions: Sequence[Region] = ()) -> Annotation | None:
    """Find the words in the text, or give None if they are not its words.

    Taggers respell quotation marks and split contractions. Such a word gets the characters that
    it stands for, and keeps its own spelling as `form`.
    """
    if len(regions) > MOST_REGIONS:
        raise BadInput(f"a sentence may have at most {MOST_REGIONS:,} regions")
    if (spans := _exactly(text, words)) is None and (spans := _roughly(text, words)) is None:
        return None
    inside = (region for region in regions if 0 <= region.first < region.end <= len(spans))
    ordered = sorted(inside, key=lambda region: (region.first, -region.end))
    return Annotation(
        spans, [Span(spans[first].start, spans[end - 1].end, said) for first, end, said in ordered]
    )


def _exactly(text: str, words: Sequence[Word]) -> list[Span] | None:
    spans, end = [], 0
    for word, attributes in words:
        if (start := text.find(word, end)) < 0 or (start > end + 1 and _skips(text, end, start)):
            return None
        end = start + len(word)
        spans.append(Span(start, end, attributes))
    return None if _skips(text, end, len(text)) else spans


def _skips(text: str, start: int, end: int) -> bool:
    return any(map(str.isalnum, text[start:end]))


def _roughly(text: str, words: Sequence[Word]) -> list[Span] | None:
    places = [at for at, sign in enumerate(text) if not sign.isspace()]
    own = ["".join(word.text.split()) for word in words]
    given, real = _folded("".join(own)), _folded("".join(text[at] for at in places))
    if max(len(given), len(real)) > _LONGEST_COMPARED:
        return None
    # A few characters are enough to change most of a very short sentence.
    if Levenshtein.distance(given, real) > 4 + max(len(given), len(real)) / 2:
        return None
    partner: list[int | None] = [None] * len(given)
    for step in Levenshtein.opcodes(given, real):
        if step.tag in ("equal", "replace"):
            partner[step.src_start : step.src_end] = places[step.dest_start : step.dest_end]
    spans, last = [], 0
    edges = pairwise(accumulate(map(len, own), initial=0))
    for (start, end), (word, attributes) in zip(edges, words, strict=True):
        found = [at for at in partner[start:end] if at is not None]
        first, last = (found[0], found[-1] + 1) if found else (last, last)
        same = not word or text[first:last] == word
        spans.append(Span(first, last, attributes if same else {**attributes, "form": word}))
    return spans


def _folded(text: str) -> list[str]:
    return [sign.lower() for sign in text]


def join(sentences: Iterable[tuple[str, Annotation]]) -> Annotation:
    """The annotation of the texts with a space between. Each sentence keeps its own root."""
    words: list[Span] = []
    regions: list[Span] = []
    offset = 0
    for text, annotation in sentences:
        words += list(_shifted(annotation.words, offset, len(words)))
        regions += _shifted(annotation.regions, offset, 0)
        offset += len(text) + 1
    return Annotation(words, regions)


def _shifted(spans: Sequence[Span], offset: int, words_before: int) -> Iterator[Span]:
    for start, end, attributes in spans:
        if words_before and (head := head_of(attributes, len(spans))):
            attributes = {**attributes, "head": str(head + words_before)}
        if words_before and "deps" in attributes:
            deps = re.sub(
                r"(?<![^|])[1-9]\d{0,8}",
                lambda n: str(int(n[0]) + words_before),
                attributes["deps"],
            )
            attributes = {**attributes, "deps": deps}
        yield Span(start + offset, end + offset, attributes)


def of_spaces(text: str) -> Annotation:
    """For text that has no annotation, in a format that cannot do without words."""
    return Annotation([Span(*word.span(), {}) for word in re.finditer(r"[^ ]+", text)])


def with_expressions(annotation: Annotation) -> Iterator[tuple[Span, int]]:
    """The words, with each multiword expression as one, and the number of words in each."""
    words, number = annotation.words, 0
    found = [region for region in regions_of(annotation) if region.attributes.get("type") == "mwe"]
    longest = {region.first: region for region in found[::-1]}
    while number < len(words):
        if (region := longest.get(number)) and region.end > number + 1:
            span = Span(words[number].start, words[region.end - 1].end, region.attributes)
            yield span, region.end - number
            number = region.end
        else:
            yield words[number], 1
            number += 1
