"""Plain text: hard-wrapped, a paragraph a line, or a sentence a line."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, pairwise
from typing import NamedTuple
from unicodedata import east_asian_width

from formats.documents.source import Passage, Source
from formats.documents.wrapping import LIST_ITEM, Joiner, ends_sentence, starts_small

# The layout is told from this many characters at the start.
_SAMPLE = 300_000
# Longer lines and paragraphs are passed on in pieces, so that memory stays flat.
_PIECE = 100_000
_WIDEST_WRAP = 200
_RULE = re.compile(r"\s*([-=_*~#^+.])(?: ?\1){2,}\s*")
_INNER_STOP = re.compile(r"\w\w[.!?] +\w|[。！？]\w")


class Line(NamedTuple):
    number: int
    text: str
    whole: bool


def read(source: Source) -> Iterator[Passage]:
    lines = _lines(source)
    head, size = [], 0
    for line in lines:
        head.append(line)
        if (size := size + len(line.text) + 1) > _SAMPLE:
            break
    sample = [line.text for line in head]
    lines = chain(head, lines)
    if _double_spaced(sample) and _wrap_width(dense := list(filter(str.strip, sample))):
        sample, lines = dense, _single_spaced(lines)
    if width := _wrap_width(sample):
        joiner = Joiner(sample)
        yield from _unwrapped(lines, width, joiner)
        source.repair("words broken at the end of a line", joiner.healed)
    else:
        yield from _line_by_line(lines, _sentence_a_line(sample))


def _lines(source: Source) -> Iterator[Line]:
    number = 1
    total, done = source.file.path.stat().st_size or 1, 0
    with source.open_text() as stream:
        for text in iter(partial(stream.readline, _PIECE), ""):
            whole = len(text) < _PIECE or text[-1] in "\r\n"
            if whole and _RULE.fullmatch(text):
                source.skip("lines of dashes or stars", line=number)
                yield Line(number, "", whole)
            else:
                yield Line(number, text.rstrip() if whole else text, whole)
            number += whole
            done += len(text)
            if not number % 1000:
                source.report.advance(min(done, total), total)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return len(text) + sum(east_asian_width(letter) in "WF" for letter in text[: 2 * _WIDEST_WRAP])


def _wrap_width(lines: Sequence[str]) -> int | None:
    """The width at which the lines were broken in mid-sentence, or None if they were not."""
    pairs = [(_width(one), one, other) for one, other in pairwise(lines[:3000]) if one and other]
    if not pairs:
        return None
    width = sorted(size for size, _, _ in pairs)[len(pairs) * 9 // 10]
    if not 25 <= width <= _WIDEST_WRAP:
        return None
    broken = [
        following
        for size, line, following in pairs
        if 0.65 * width <= size <= 1.3 * width and not ends_sentence(line)
    ]
    if not any(map(ends_sentence, lines)) and not any(map(_INNER_STOP.search, lines)):
        # Titles, or a transcript: without sentences there is nothing to put together.
        return None
    small = sum(map(starts_small, broken))
    capital = sum(line.lstrip()[0].isupper() for line in broken)
    if small + capital < len(broken) / 2:
        return width if len(broken) >= 0.45 * len(pairs) else None
    return width if small >= 0.2 * len(pairs) and small >= 0.3 * len(broken) else None


def _double_spaced(lines: Sequence[str]) -> bool:
    return not any(one and other for one, other in pairwise(lines))


def _single_spaced(lines: Iterable[Line]) -> Iterator[Line]:
    after_text = False
    for line in lines:
        if line.text or not after_text:
            yield line
        after_text = bool(line.text)


def _sentence_a_line(lines: Sequence[str]) -> bool:
    """Whether empty lines, rather than line ends, stand between the paragraphs."""
    texts = [line for line in lines if line]
    several = sum(1 for line in texts if _INNER_STOP.search(line))
    gaps = any(not one and other for one, other in pairwise("\n".join(lines).strip().split("\n")))
    return gaps and several <= len(texts) / 5


def _line_by_line(lines: Iterable[Line], grouped: bool) -> Iterator[Passage]:
    starts = True
    for line in lines:
        if line.text or not starts:
            yield Passage(line.text, line.number, starts, not line.whole)
        starts = not line.text or (line.whole and not grouped)


def _unwrapped(lines: Iterable[Line], width: int, joiner: Joiner) -> Iterator[Passage]:
    """Each line is held back until the next one shows how it ends."""
    parts: list[str] = []
    size, starts, first, midline = 0, True, 1, False
    for line, following in pairwise(chain(lines, [Line(0, "", True)])):
        if not parts:
            first = line.number
        text = line.text if midline else line.text.lstrip()
        midline = not line.whole
        ends = line.whole and _ends_paragraph(line.text, following.text, width)
        if line.whole and not ends:
            text = joiner.ending(text, following.text.lstrip())
        parts.append(text)
        size += len(text)
        if ends or size > _PIECE:
            yield Passage("".join(parts), first, starts, not ends)
            parts, size, starts = [], 0, ends


def _ends_paragraph(line: str, following: str, width: int) -> bool:
    if not line or not following.strip():
        return True
    size = _width(line)
    if LIST_ITEM.match(following):
        return ends_sentence(line) or size < 0.65 * width or bool(LIST_ITEM.match(line))
    if starts_small(following) and not ends_sentence(line):
        return False
    room = width - size - min(_width(following.split(maxsplit=1)[0]), 20)
    if ends_sentence(line):
        indented = len(following) - len(following.lstrip()) > len(line) - len(line.lstrip())
        return (indented and not LIST_ITEM.match(line)) or room > 0.1 * width
    return room > 0.3 * width and not line.endswith((",", "-"))
