"""What a person can say about how their files are to be read."""

from dataclasses import dataclass, field

from formats.limits import Limits


@dataclass(frozen=True)
class Options:
    langs: tuple[str, ...] = ()
    encoding: str | None = None
    # Tables: the column of each language, by header or by 1-based number.
    columns: tuple[str, ...] = ()
    # Tables: whether a header row stands above the text; None lets the reader tell.
    header: bool | None = None
    factors: tuple[str, ...] = ()
    xpath: str | None = None
    # PDF: `auto`, `columns` or `rows`.
    layout: str = "auto"
    keep_placeholders: bool = False
    # Two plain text files are a Moses pair unless this says that they are documents.
    documents: bool = False
    # Go on without a file that cannot be read, and report it.
    skip_bad_files: bool = False
    limits: Limits = field(default_factory=Limits)
