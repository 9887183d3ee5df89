"""From a reader's passages to clean sentences, in the same way for every format."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from formats.documents.source import Cue, Passage, Source
from formats.documents.wrapping import LIST_ITEM, ends_sentence, gap, starts_small
from formats.model import Attributes, Sentence
from language import sentences as splitter
from language.text import CONTROLS, clean

# Latin and Armenian ligatures, and the marks that only say where a line may break.
_TYPOGRAPHY = re.compile("[\ufb00-\ufb06\ufb13-\ufb17\xad\ufeff]")
_PARAGRAPH_BREAK = re.compile(r"\n\s*\n")
_FULL_LINE = 60


def plain(text: str) -> str:
    """`text` with its ligatures resolved and without soft hyphens."""
    return text if text.isascii() else _TYPOGRAPHY.sub(_resolved, text)


def _resolved(found: re.Match[str]) -> str:
    return "" if found[0] in "\xad\ufeff" else unicodedata.normalize("NFKC", found[0])


def has_text(text: str) -> bool:
    return bool(clean(plain(text)).strip("\u200b\u200e\u200f\ufffc "))


def sentences(passages: Iterable[Passage], lang: str, source: Source) -> Iterator[Sentence]:
    limit = source.options.limits.segment_bytes
    held, starts = "", True
    for passage in _at_line_breaks(passages):
        text = plain(passage.text)
        if not text.isprintable():
            source.repair("control characters", len(CONTROLS.findall(text)), passage.line)
        starts = starts or (passage.starts_paragraph and not held)
        text = held + text
        found = splitter.split(clean(text), lang)
        for sentence in found:
            if len(sentence) * 4 > limit and len(sentence.encode()) > limit:
                raise source.past("segment_bytes", "a sentence is too long", passage.line)
        held = found.pop() + " " * text[-1].isspace() if passage.unfinished and found else ""
        for sentence, meta in zip(found, _timings(found, passage.cues), strict=True):
            if sentence[0].isalnum() or has_text(sentence):
                yield Sentence(sentence, starts, meta)
                starts = False
    if held:
        yield Sentence(held.strip(), starts)


def _at_line_breaks(passages: Iterable[Passage]) -> Iterator[Passage]:
    """A line break ends a sentence, as in an address, unless the sentence clearly goes on."""
    for passage in passages:
        if "\n" not in passage.text:
            yield passage
            continue
        for paragraph in _PARAGRAPH_BREAK.split(passage.text):
            parts: list[str] = []
            starts = True
            for line in filter(None, map(str.strip, paragraph.split("\n"))):
                if parts and _runs_on(parts[-1], line):
                    parts.append(gap(parts[-1], line))
                elif parts:
                    yield Passage("".join(parts), passage.line, starts)
                    parts, starts = [], False
                parts.append(line)
            yield Passage("".join(parts), passage.line, starts)


def _runs_on(line: str, following: str) -> bool:
    if ends_sentence(line) or LIST_ITEM.match(following):
        return False
    return starts_small(following) or line.endswith((",", "，", "、")) or len(line) >= _FULL_LINE


def _timings(found: Sequence[str], cues: Sequence[Cue]) -> Iterable[Attributes | None]:
    """A sentence shows from the start of its first cue to the end of its last."""
    if not cues:
        return [None] * len(found)
    ends = list(accumulate(cue.size for cue in cues))
    timings: list[Attributes | None] = []
    position = 0
    for sentence in found:
        first = cues[min(bisect_right(ends, position), len(cues) - 1)]
        position += len("".join(sentence.split()))
        last = cues[min(bisect_left(ends, position), len(cues) - 1)]
        timings.append({"start": f"{first.start:.3f}", "end": f"{last.end:.3f}"})
    return timings
