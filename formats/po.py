"""gettext PO.

Read here because polib takes a string that is cut short for a whole one, and loads all at once.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import BinaryIO

from formats import decoding, gettext
from formats.gettext import Entry
from formats.model import File, Memory, Unit
from formats.options import Options
from formats.output import TOOL, write_lines
from formats.report import Report
from formats.segments import Segments
from language.errors import BadInput

_START = re.compile(r'(?:\s|#[^\r\n]*+)*+(?:domain\s*"[^"]*"\s*)?(?:msgid|msgctxt)\s*"')
_LINE = re.compile(r'(domain|msgctxt|msgid|msgid_plural|msgstr)?(?:\[\s*(\d{1,2})\s*\])?\s*"(.*)"')
_WELL_QUOTED = re.compile(r'(?:[^"\\]++|\\.)*+')
_ESCAPE = re.compile(r"(?:\\[0-3]?[0-7]{1,2}|\\x[0-9a-fA-F]{1,2})+|\\(.)")
_LETTERS = dict(zip("ntrabfv\"\\'?", "\n\t\r\a\b\f\v\"\\'?", strict=True))


def recognises(head: str) -> bool:
    return bool(_START.match(head))


def read(file: File, options: Options, report: Report) -> Memory:
    segments = Segments(file.name, options, report)
    return gettext.memory("po", _entries(file, segments), segments)


@dataclass
class _Draft:
    line: int = 0
    fuzzy: bool = False
    notes: list[str] = field(default_factory=list)
    strings: dict[str, list[str]] = field(default_factory=dict)

    @property
    def translated(self) -> bool:
        return any(key.startswith("msgstr") for key in self.strings)

    def comment(self, line: str) -> None:
        if line.startswith("#,"):
            self.fuzzy |= "fuzzy" in re.split(r"[,\s]+", line)
        elif line.startswith(("#.", "# ")):
            self.notes.append(line[2:].strip())

    def entry(self, segments: Segments) -> Entry:
        if "msgid" not in self.strings or not self.translated:
            missing = "msgstr" if "msgid" in self.strings else "msgid"
            raise segments.error(f"this entry has no {missing}", self.line)
        said = {key: "".join(parts) for key, parts in self.strings.items()}
        sources = [said[key] for key in ("msgid", "msgid_plural") if key in said]
        forms = 1 + max(int(key[6:]) for key in said if key.startswith("msgstr"))
        targets = [said.get(f"msgstr{form}", "") for form in range(forms)]
        context, note = said.get("msgctxt", ""), " ".join(self.notes)
        return Entry(sources, targets, context, note, self.fuzzy, self.line)


def _entries(file: File, segments: Segments) -> Iterator[Entry]:
    draft, key = _Draft(), ""
    for number, line, encoding in _lines(file, segments):
        keyword, form, text = _parse(line, number, segments)
        if draft.translated and (line[0] == "#" or keyword in ("msgid", "msgctxt")):
            yield draft.entry(segments)
            draft, key = _Draft(), ""
        if line.startswith("#~"):
            if re.match(r"#~\s*msgid\s", line):
                segments.note("skipped", "an obsolete entry", number)
            draft = _Draft()
        elif line[0] == "#":
            draft.comment(line)
        elif keyword != "domain":
            key = (f"msgstr{int(form or 0)}" if keyword == "msgstr" else keyword) or key
            if not key or (keyword and key in draft.strings):
                cause = (
                    f"a second {keyword} stands in one entry" if key else "a string stands alone"
                )
                raise segments.error(cause, number)
            draft.line = draft.line or number
            draft.strings.setdefault(key, []).append(_unescape(text, encoding))
            if len(draft.strings[key]) > segments.options.limits.segment_bytes // 4:
                raise segments.too_long(draft.line)
    if draft.strings:
        yield draft.entry(segments)


def _lines(file: File, segments: Segments) -> Iterator[tuple[int, str, str]]:
    charset = gettext.CHARSET.search(decoding.glimpse(decoding.head_of(file)))
    declared = charset[1] if charset else None
    with decoding.open_text(file, segments.options, segments.report, declared=declared) as stream:
        for number, line in enumerate(segments.lines(stream), 1):
            if line := line.strip(" \t\r\n\x1a\ufeff\xa0"):
                yield number, line, stream.encoding


def _parse(line: str, number: int, segments: Segments) -> tuple[str, str, str]:
    """A line's keyword, plural form and string."""
    if line[0] == "#":
        return "", "", ""
    match = _LINE.fullmatch(line)
    if not match or (len(match[3]) - len(match[3].rstrip("\\"))) % 2:
        cause = "a string is not closed" if '"' in line else "this line is no part of a PO entry"
        raise segments.error(cause, number)
    if not _WELL_QUOTED.fullmatch(match[3]):
        segments.note("repaired", "a quotation mark without a backslash was read as text", number)
    return match[1] or "", match[2] or "", match[3]


def _unescape(text: str, encoding: str) -> str:
    def meaning(match: re.Match[str]) -> str:
        if match[1]:
            return _LETTERS.get(match[1], match[0])
        codes = match[0].split("\\")[1:]
        raw = bytes(int(code[1:], 16) if code[0] == "x" else int(code, 8) for code in codes)
        try:
            return raw.decode("utf-8" if encoding.startswith("utf") else encoding)
        except UnicodeError:
            return raw.decode("latin-1")

    return _ESCAPE.sub(meaning, text) if "\\" in text else text


def write(units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO) -> None:
    """Each entry has its number as context, because gettext refuses a msgid that repeats."""
    if len(langs) != 2:
        raise BadInput(f"PO holds two languages, not {len(langs)}")
    source, target = langs
    header = {
        "Language": target.replace("-", "_"),
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=UTF-8",
        "Content-Transfer-Encoding": "8bit",
        "X-Source-Language": source.replace("-", "_"),
        "X-Generator": TOOL,
    }
    fields = (f'"{key}: {value}\\n"' for key, value in header.items())
    write_lines(['msgid ""', 'msgstr ""', *fields], stream)
    entries = (
        f'\nmsgctxt "{number}"\nmsgid {_string(unit, source)}\nmsgstr {_string(unit, target)}'
        for number, unit in enumerate(units, 1)
    )
    write_lines(entries, stream)


def _string(unit: Unit, lang: str) -> str:
    return '"' + unit.texts.get(lang, "").replace("\\", "\\\\").replace('"', '\\"') + '"'
