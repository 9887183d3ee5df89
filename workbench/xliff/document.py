"""An XLIFF file as text to edit, and back to the same bytes."""

import codecs
import re
from collections.abc import Iterable
from dataclasses import dataclass

from formats import decoding, xml
from formats.limits import Limits
from formats.model import File
from formats.options import Options
from formats.report import Report
from language.errors import BadInput
from workbench.xliff.tree import Edit, Node, build, edited

_DECLARED = re.compile(r"""[\s\ufeff]*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)""", re.IGNORECASE)
# The file has been checked by now, so the first such tag outside a comment is the root.
_ROOT = re.compile(r"<!--.*?-->|<\?.*?\?>|(?P<root><(?:[\w.-]+:)?xliff[\s/>])", re.DOTALL)
_MARKS = {"utf-32-le": b"\xff\xfe\0\0", "utf-32-be": b"\0\0\xfe\xff"}
_MARKS |= {"utf-16-le": b"\xff\xfe", "utf-16-be": b"\xfe\xff", "utf-8": b"\xef\xbb\xbf"}


@dataclass(frozen=True)
class Document:
    name: str
    root: Node
    encoding: str
    # Whether the file says truly which encoding it is in.
    honest: bool

    def written(self, edits: Iterable[Edit]) -> bytes:
        """What the encoding lacks, or a reader might take wrongly, is a character reference."""
        if not self.honest:
            edits = [
                edit._replace(text=edit.text.encode("ascii", "xmlcharrefreplace").decode())
                for edit in edits
            ]
        return edited(self.root.text, edits).encode(self.encoding, "xmlcharrefreplace")


def check_kind(file: File, limits: Limits) -> None:
    if file.path.stat().st_size > limits.xliff_bytes:
        raise limits.refusal("xliff_bytes", "the file is too large to translate", file.name)
    if (root := xml.root_name(decoding.head_of(file))) != "xliff":
        found = f"its root element is <{root}>" if root else "it is not XML"
        raise BadInput(f"this is not an XLIFF file: {found}", file.name)


def load(file: File, options: Options, report: Report) -> Document:
    check_kind(file, options.limits)
    checked = Report()
    for _ in xml.Stream(file, ("trans-unit", "unit"), options, checked):
        pass
    for finding in checked.findings.values():
        if finding.kind == "repaired":
            what = "the XML has small faults, which stay as they are in the result"
            report.note("warning", file.name, what, next(iter(finding.lines), None))
    data = file.path.read_bytes()
    declaration = _DECLARED.match(decoding.glimpse(data[:1024]))
    declared = declaration[1] if declaration else None
    guessed = decoding.encoding_of(file, options, report, declared=declared)
    # With its byte order named, a codec keeps the mark as a character and so writes it back.
    marked = next((name for name, mark in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or guessed
    try:
        text = data.decode(encoding)
    except UnicodeError:
        raise decoding.undecodable(file, encoding) from None
    if not (start := next((found for found in _ROOT.finditer(text) if found["root"]), None)):
        raise BadInput("the root element must be <xliff>, in small letters", file.name)
    wide = encoding.startswith(("utf-16", "utf-32"))
    honest = wide or _codec(declared or "utf-8") == _codec(encoding)
    try:
        return Document(file.name, build(text, start.start()), encoding, honest)
    except IndexError:
        cause = "the XML has a fault inside a tag; save the file again from its tool"
        raise BadInput(cause, file.name) from None


def _codec(name: str) -> str | None:
    try:
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        return None
