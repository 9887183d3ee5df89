"""What PO and MO catalogs share: their entries, header and languages."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from formats.model import Memory, Unit
from formats.segments import Segments
from language import codes, labels

CHARSET = re.compile(r"Content-Type:[^\n]*?charset=([\w.:-]+)", re.IGNORECASE)


class Entry(NamedTuple):
    """`sources` is the msgid and its plural, if it has one."""

    sources: Sequence[str]
    targets: Sequence[str]
    context: str = ""
    note: str = ""
    fuzzy: bool = False
    line: int | None = None

    @property
    def is_header(self) -> bool:
        return not self.sources[0] and not self.context


def memory(kind: str, entries: Iterator[Entry], segments: Segments) -> Memory:
    first = list(islice(entries, 1))
    text = first[0].targets[0] if first and first[0].is_header else ""
    fields = (line.partition(":") for line in text.split("\n"))
    header = {key.strip().lower(): segments.clean(value, None) for key, _, value in fields}
    langs = _langs(header, segments)
    said = {"tool": header.get("x-generator"), "provider": header.get("language-team")}
    metadata = {
        key: name
        for key, value in said.items()
        if (name := (value or "").partition("<")[0].strip())
    }
    units = _units(chain(first, entries), langs, segments)
    return Memory(segments.name, kind, langs[0], units, metadata)


def _langs(header: dict[str, str], segments: Segments) -> tuple[str, str]:
    """A catalog seldom states its source language: it is the other one asked for, or English."""
    asked = segments.options.langs
    source = codes.parse(header.get("x-source-language", ""))
    target = labels.declared(header.get("language") or header.get("x-poedit-language", ""))
    if not target and len(asked) == 2:
        first_is_source = not source or labels.among(source, asked) != asked[1]
        target = asked[1] if first_is_source else asked[0]
    if not target and (tagged := labels.in_path(segments.name)):
        target = tagged.lang
    if not target and len(asked) == 1:
        # Only one side is wanted: the msgid for English, and else the translation.
        wants_msgid = codes.primary(asked[0]) == "en"
        return (asked[0], "und") if wants_msgid else (source or "en", asked[0])
    if not target:
        raise segments.error("the catalog does not state its language; name both, as in en,de")
    others = [lang for lang in asked if lang != labels.among(target, asked)]
    if not source:
        english = [lang for lang in others if codes.primary(lang) == "en"]
        source = others[0] if len(asked) == 2 and len(others) == 1 else next(iter(english), "en")
    if source == target:
        raise segments.error(
            f"both sides of the catalog seem to be in {target}; name two languages"
        )
    return source, target


def _units(entries: Iterable[Entry], langs: tuple[str, str], segments: Segments) -> Iterator[Unit]:
    for entry in entries:
        if entry.is_header:
            continue
        if entry.fuzzy:
            segments.note("skipped", "a fuzzy entry", entry.line)
            continue
        if further := sum(map(bool, entry.targets[len(entry.sources) :])):
            segments.note("skipped", "a plural form after the second", entry.line, further)
        said = {"tuid": entry.context, "note": entry.note}
        meta = {key: segments.clean(value, entry.line) for key, value in said.items() if value}
        for sides in zip(entry.sources, [*entry.targets, ""], strict=False):
            cleaned = zip(langs, (segments.clean(side, entry.line) for side in sides), strict=True)
            texts = {lang: text for lang, text in cleaned if text}
            if segments.keeps(texts, entry.line):
                yield Unit(texts, meta or None)
