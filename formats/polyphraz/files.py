"""Telling the three formats apart, and which CXM files translate each other."""

import re
from collections.abc import Iterator, Sequence

from formats import decoding, xml
from formats.model import File
from formats.options import Options
from formats.polyphraz import cpxm, cxm, mpm
from formats.polyphraz.polyphrases import Polyphrase
from formats.report import Report
from language.errors import BadInput

_SIGNS = {
    "cpxm": r"<polyphrase[\s>]",
    "mpm": r"<generator\s[^<]*?\boriginal\s*=",
    "cxm": r"<sentence\s[^<]*?\bsentence-id\s*=",
}
_READERS = {"cpxm": cpxm.read_polyphrases, "mpm": mpm.read_polyphrases, "cxm": cxm.read_polyphrases}


def kind_of(head: bytes) -> str | None:
    """All three have the root `document`, as other formats do."""
    if xml.root_name(head) != "document":
        return None
    text = decoding.glimpse(head)
    return next((kind for kind, sign in _SIGNS.items() if re.search(sign, text, re.I)), None)


def read_polyphrases(file: File, options: Options, report: Report) -> Iterator[Polyphrase]:
    """Every proposal of a file in any of the three formats."""
    if not (kind := kind_of(decoding.head_of(file))):
        raise BadInput("this is not a CXM, CPXM or MPM file with any sentences", file.name)
    return _READERS[kind](file, options, report)


def assemble(files: Sequence[File], options: Options) -> list[dict[str, File]]:
    """Sets of CXM files with one language each. Several in a language go in their names' order."""
    if len(files) < 2 or len(options.langs) == 1:
        return []
    by_language: dict[str, list[File]] = {}
    for file in files:
        try:
            lang = cxm.only_language(file, options)
        except BadInput:
            # It fails again when it is read, where a bad file can be skipped.
            continue
        if lang:
            by_language.setdefault(lang, []).append(file)
    if len(by_language) < 2:
        return []
    if len({len(found) for found in by_language.values()}) > 1:
        counts = ", ".join(f"{len(found)} in {lang}" for lang, found in by_language.items())
        raise BadInput(f"the CXM files do not pair: there are {counts}", files[0].name)
    ordered = (sorted(found, key=lambda file: file.name) for found in by_language.values())
    return [dict(zip(by_language, row, strict=True)) for row in zip(*ordered, strict=True)]
