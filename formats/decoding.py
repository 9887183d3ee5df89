"""The one place where a file's bytes become text."""

import codecs
import io
from collections.abc import Iterator, Sequence
from typing import TextIO

from formats.model import File
from formats.options import Options
from formats.report import Report
from language import encodings
from language.errors import BadInput

CHUNK = 2**18
Langs = str | Sequence[str] | None


def chunks(file: File) -> Iterator[bytes]:
    with file.path.open("rb") as stream:
        while chunk := stream.read(CHUNK):
            yield chunk


def head_of(file: File, size: int = 2**16) -> bytes:
    with file.path.open("rb") as stream:
        return stream.read(size)


def glimpse(head: bytes) -> str:
    """The start of a file as text, good enough to tell its kind or find its declaration."""
    encoding = encodings.marked(head) or encodings.wide(head) or "utf-8"
    return head.decode(encoding, "replace").lstrip("\ufeff")


def line_end(head: str) -> str:
    """One kind for the whole file, so that a stray carriage return cannot shift its lines."""
    return "\r" if head.count("\r") > 4 * head.count("\n") else "\n"


def encoding_of(
    file: File, options: Options, report: Report, lang: Langs = None, declared: str | None = None
) -> str:
    """Choose by the file's mark, then the person's word, then its declaration and its bytes."""
    head = head_of(file)
    given = encodings.lookup(options.encoding) if options.encoding else None
    if found := encodings.marked(head) or encodings.wide(head):
        if given and given[:6].rstrip("-") != found[:6].rstrip("-"):
            what = f"read as {found.removesuffix('-sig')}, which it is in, and not as {given}"
            report.note("warning", file.name, what)
        return found
    sample = _telling_sample(file) or head
    if given:
        if given != "utf-8" and not sample.isascii() and encodings.is_utf8(sample):
            report.note("warning", file.name, f"read as {given} as asked, but it looks like UTF-8")
        return f"{given}-le" if given in ("utf-16", "utf-32") else given
    return encoding_of_sample(sample, file.name, report, lang or options.langs, declared)


def encoding_of_sample(
    sample: bytes, name: str, report: Report, lang: Langs, declared: str | None
) -> str:
    """The declared encoding if the bytes bear it out, and else a guess, which is reported."""
    if declared and (believed := _believe(declared, sample, name, report)):
        return believed
    # Zero bytes that did not make the file UTF-16 are damage, and say nothing.
    guess = encodings.detect(sample.replace(b"\0", b""), lang)
    if guess.doubtful:
        what = f"the encoding is doubtful: read as {guess.encoding}; if letters look wrong, name it"
        report.note("warning", name, what)
    elif guess.encoding != "utf-8":
        report.note("warning", name, f"not UTF-8: read as {guess.encoding}")
    return guess.encoding


def _telling_sample(file: File) -> bytes:
    """Bytes from the first line that is not ASCII, however far into the file that is."""
    stream = chunks(file)
    for chunk in stream:
        if not chunk.isascii():
            first = chunk.decode("ascii", "replace").index("\ufffd")
            return (chunk[chunk.rfind(b"\n", 0, first) + 1 :] + next(stream, b""))[: CHUNK + 2**12]
    return b""


def _believe(declared: str, sample: bytes, name: str, report: Report) -> str | None:
    try:
        encoding = encodings.lookup(declared)
    except BadInput:
        return None
    if encoding.startswith("utf") or encoding == "ascii":
        return None
    if not sample.isascii() and encodings.is_utf8(sample):
        report.note("warning", name, f"declares {declared} but is UTF-8, and is read as UTF-8")
        return "utf-8"
    return encoding if encodings.decode(sample, encoding) is not None else None


def _first_bad_line(file: File, encoding: str) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    try:
        for chunk in chunks(file):
            state = decoder.getstate()
            try:
                line += decoder.decode(chunk).count("\n")
            except UnicodeError:
                decoder.setstate(state)
                for start in range(len(chunk)):
                    line += decoder.decode(chunk[start : start + 1]).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeError:
        return line
    return None


def undecodable(file: File, encoding: str) -> BadInput:
    name = encoding.removesuffix("-sig").upper()
    cause = f"these bytes are not {name}; name the file's encoding, or save all of it as UTF-8"
    return BadInput(cause, file.name, _first_bad_line(file, encoding))


class _Text(io.TextIOWrapper):
    def __init__(self, file: File, encoding: str, report: Report, newline: str | None) -> None:
        self._bytes = file.path.open("rb")
        super().__init__(self._bytes, encoding, newline=newline)
        self._file, self._report, self._size = file, report, file.path.stat().st_size

    def read(self, size: int | None = -1, /) -> str:
        try:
            text = super().read(size)
        except UnicodeError:
            raise undecodable(self._file, self.encoding) from None
        self._report.advance(self._bytes.tell(), self._size)
        return text

    def readline(self, size: int = -1, /) -> str:  # type: ignore[override]
        try:
            return super().readline(size)
        except UnicodeError:
            raise undecodable(self._file, self.encoding) from None


def open_text(
    file: File,
    options: Options,
    report: Report,
    lang: Langs = None,
    *,
    declared: str | None = None,
    newline: str | None = None,
) -> TextIO:
    """Open a file in its own encoding. Bytes that do not fit it raise `BadInput` with the line."""
    return _Text(file, encoding_of(file, options, report, lang, declared), report, newline)


def utf8_chunks(file: File, encoding: str, report: Report) -> Iterator[bytes]:
    """The file as UTF-8. A file that claims to be UTF-8 already is passed on unchecked."""
    size, done = file.path.stat().st_size, 0
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for chunk in chunks(file):
            done += len(chunk)
            report.advance(done, size)
            yield chunk if encoding.startswith("utf-8") else decoder.decode(chunk).encode()
    except UnicodeError:
        raise undecodable(file, encoding) from None
    if decoder.getstate()[0]:
        cause = "the file ends inside a character, so it may be truncated"
        raise BadInput(cause, file.name, _first_bad_line(file, encoding))
