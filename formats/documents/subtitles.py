"""SRT and WebVTT. A sentence that runs over several cues is put together again."""

import html
import re
from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

from formats.documents.source import Cue, Passage, Source
from formats.documents.splitting import plain
from formats.documents.wrapping import ends_sentence, gap, starts_small
from language.text import clean

_TIME = r"(?:(\d{1,4}):)?(\d{1,2}):(\d{1,2})(?:[,.:](\d{1,3})\d{0,3})?"
TIMING = re.compile(rf"[ \t]*{_TIME} *--?> *{_TIME}(?![\d:])")
_BROKEN_TIMING = re.compile(
    r"\s*\d+:\d\d\S*\s*-->|.{0,20}-->\s*\d+:\d\d|.{0,20}\d:\d\d:\d\d,\d{3}.{1,6}\d\d:\d\d"
)
_MARKUP = re.compile(
    r"<rt>[^<]*(?:</rt>)?|</?(?:[biusvc]|em|font|span|lang|ruby)(?:[ .][^<>]*)?>|<[\d:.]+>"
    r"|\{\\[^{}]*\}|\{/?[biu]\}|\{y:\w+\}",
    re.IGNORECASE,
)
_TURN = re.compile(r"[-–—]\s*(?=[^\d\s-])|[-–—]\s+")
_DOTS = ("...", "…")
# Seconds of silence after which no sentence goes on.
_PAUSE = 2.0
# Machine-made captions have no punctuation, and would become one endless sentence.
_MOST_CUES = 6


class Block(NamedTuple):
    line: int
    start: float
    end: float
    lines: list[str]


def read(source: Source) -> Iterator[Passage]:
    text, cues, first, starts = "", list[Cue](), 1, True
    for block in _blocks(source):
        turns = list(_turns(block.lines))
        if not turns:
            source.skip("cues without text", line=block.line)
        for index, (new_speaker, turn) in enumerate(turns):
            pause = bool(cues) and block.start - cues[-1].end > _PAUSE
            if cues and (index or new_speaker or not _goes_on(text, turn, pause, len(cues))):
                yield Passage(text, first, starts, cues=cues)
                text, cues, starts = "", [], pause
            if not cues:
                first = block.line
            text += gap(text, turn) + turn
            cues.append(Cue(len("".join(turn.split())), block.start, block.end))
    yield Passage(text, first, starts, cues=cues)


def _goes_on(text: str, following: str, pause: bool, cues: int) -> bool:
    if cues >= _MOST_CUES:
        return False
    if text.endswith(_DOTS):
        return following.startswith(_DOTS) or starts_small(following)
    if ends_sentence(text) or pause:
        return False
    # Where there are no capitals, sentences often end without a mark; only a comma is a sure sign.
    return text.endswith((",", "，", "、", "،")) or starts_small(following)


def _turns(lines: Iterable[str]) -> Iterator[tuple[bool, str]]:
    """A cue's text, speaker by speaker: a dash opens another speaker's line."""
    new_speaker, text = False, ""
    for line in lines:
        line = clean(plain(html.unescape(_MARKUP.sub("", line).replace("\\N", " "))))
        if dash := _TURN.match(line):
            if text:
                yield new_speaker, text
            new_speaker, text = True, line[dash.end() :]
        elif line:
            text = (text + gap(text, line) + line).lstrip()
    if text:
        yield new_speaker, text


def _blocks(source: Source) -> Iterator[Block]:
    limit = source.options.limits.segment_bytes
    block, size, webvtt = None, 0, False
    with source.open_text() as stream:
        for number, line in enumerate(iter(partial(stream.readline, limit + 1), ""), 1):
            webvtt = webvtt or (block is None and line.lstrip("\ufeff").startswith("WEBVTT"))
            if timing := TIMING.match(line):
                if block:
                    yield _trimmed(block, webvtt, source, last=False)
                times = timing.groups()
                block, size = Block(number, _seconds(*times[:4]), _seconds(*times[4:]), []), 0
            elif _BROKEN_TIMING.match(line):
                raise source.bad("the times of this cue cannot be read", number)
            elif block:
                block.lines.append(line.rstrip("\r\n"))
                if (size := size + len(line.encode(errors="replace"))) > limit:
                    raise source.past("segment_bytes", "the cue is too long", block.line)
            elif not webvtt and any(map(str.isalpha, line)):
                source.skip("lines above the first cue", line=number)
    if block:
        yield _trimmed(block, webvtt, source, last=True)


def _trimmed(block: Block, webvtt: bool, source: Source, last: bool) -> Block:
    """Without what follows the text: the next cue's number or name, notes and style sheets."""
    lines = block.lines
    if webvtt and "" in lines:
        # Line ends that were converted twice leave an empty line after every line.
        if lines[0] == "" and not any(lines[::2]):
            lines = lines[1::2]
        end = lines.index("") if "" in lines else len(lines)
        source.skip("notes", sum(line.startswith("NOTE") for line in lines[end:]), block.line)
        return block._replace(lines=lines[:end])
    lines = [line for line in lines if line.strip()]
    if lines and not last and lines[-1].strip("\ufeff \t").isdecimal():
        lines.pop()
    elif lines and last and re.fullmatch(r"\d\d:\d\d[\d:,. -]*", lines[-1]):
        raise source.bad("the file is cut off in the times of a cue", block.line + len(block.lines))
    return block._replace(lines=lines)


def _seconds(hours: str | None, minutes: str, seconds: str, fraction: str | None) -> float:
    return int(hours or 0) * 3600 + int(minutes) * 60 + float(f"{seconds}.{fraction or 0}")
