"""What a document reader is given, and what it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TextIO

from formats.decoding import open_text
from formats.model import File
from formats.options import Options
from formats.report import Report
from language.errors import BadInput

# The wordings that several formats share, so that the same document reports alike in each.
HEADERS = "headers and footers"
COMMENTS = "comments"
DELETIONS = "tracked deletions"
HIDDEN = "hidden passages"


class Cue(NamedTuple):
    """A subtitle: how many characters it has, not counting spaces, and when it shows."""

    size: int
    start: float
    end: float


class Passage(NamedTuple):
    """A paragraph or a part of one. A line feed in `text` is a line break that the author made."""

    text: str
    line: int | None = None
    starts_paragraph: bool = True
    # The next passage goes on in the middle of this one's last sentence.
    unfinished: bool = False
    cues: Sequence[Cue] = ()


@dataclass(frozen=True)
class Source:
    file: File
    options: Options
    report: Report

    def open_text(self, declared: str | None = None) -> TextIO:
        return open_text(self.file, self.options, self.report, declared=declared)

    def skip(self, what: str, count: int = 1, line: int | None = None) -> None:
        if count:
            self.report.note("skipped", self.file.name, what, line, count)

    def repair(self, what: str, count: int = 1, line: int | None = None) -> None:
        if count:
            self.report.note("repaired", self.file.name, what, line, count)

    def warn(self, what: str) -> None:
        self.report.note("warning", self.file.name, what)

    def bad(self, cause: str, line: int | None = None) -> BadInput:
        return BadInput(cause, self.file.name, line)

    def past(self, limit: str, what: str, line: int | None = None) -> BadInput:
        return self.options.limits.refusal(limit, what, self.file.name, line)

    def encrypted(self) -> BadInput:
        return self.bad("the file is encrypted; save a copy without a password and upload that")
