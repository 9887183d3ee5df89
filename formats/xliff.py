"""XLIFF 1.0 to 1.2 and 2.x, with the dialects of Trados and memoQ."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import BinaryIO

from formats import inline, tmx_meta, xml
from formats.model import File, Memory, Unit
from formats.options import Options
from formats.output import escape, quote, write_lines
from formats.report import Report
from formats.segments import Segments
from language import labels
from language.errors import BadInput

# A source, its target if it has one, and what tells it from the unit's other segments.
_Pair = tuple[xml.Element, xml.Element | None, str]


def read(file: File, options: Options, report: Report) -> Memory:
    reader = _Reader(file, options, report)
    units = reader.units()
    first = list(islice(units, 1))
    return Memory(file.name, "xliff", reader.source_lang, chain(first, units), reader.metadata)


class _Reader:
    def __init__(self, file: File, options: Options, report: Report) -> None:
        self.stream = xml.Stream(file, ("trans-unit", "unit"), options, report)
        self.segments = Segments(file.name, options, report)
        self.source_lang = ""
        self.metadata: dict[str, str] = {}
        self._parent: xml.Element | None = None
        self._inherited: dict[str, str] = {}

    def units(self) -> Iterator[Unit]:
        for element in self.stream:
            if (parent := element.getparent()) is not self._parent:
                self._parent = parent
                self._inherit(element)
            if element.get("translate", self._inherited.get("translate", "")).lower() == "no":
                self.segments.note("skipped", 'a unit with translate="no"', element.sourceline)
                continue
            children = _children(element)
            old = xml.local(element.tag) == "trans-unit"
            pairs = self._pairs_1(element, children) if old else self._pairs_2(element)
            langs = self._langs(children, element.sourceline)
            noted = children.get("notes", element if "note" in children else None)
            note = "" if noted is None else tmx_meta.notes(noted)
            for source, target, part in pairs:
                if texts := self._texts(langs, source, target):
                    name = element.get("id", "") + (f"#{part}" if len(pairs) > 1 else "")
                    meta = {key: value for key, value in (("tuid", name), ("note", note)) if value}
                    yield Unit(texts, meta or None)

    def _inherit(self, unit: xml.Element) -> None:
        ancestors = reversed(list(unit.iterancestors()))
        self._inherited = {key: value for above in ancestors for key, value in above.items()}
        for key, attribute in (("domain", "category"), ("tool", "tool")):
            if value := self.segments.clean(self._inherited.get(attribute, ""), None):
                self.metadata.setdefault(key, value)

    def _langs(self, children: dict[str, xml.Element], line: int | None) -> tuple[str, str]:
        """The file's word on languages wins over an element's, which tools often leave stale."""
        source = self._lang("source-language", "srcLang", children.get("source"))
        target = self._lang("target-language", "trgLang", children.get("target"))
        if not source or not target or source == target:
            source, target = self._asked_langs(source, target, line)
        self.source_lang = self.source_lang or source
        return source, target

    def _lang(self, old: str, new: str, element: xml.Element | None) -> str:
        tag = labels.declared(self._inherited.get(old) or self._inherited.get(new) or "")
        return tag or (element is not None and labels.declared(element.get(xml.LANG, ""))) or ""

    def _asked_langs(self, source: str, target: str, line: int | None) -> tuple[str, str]:
        asked = self.segments.options.langs
        target = "" if target == source else target
        known = labels.among(source or target, asked) if source or target else None
        free = iter([lang for lang in asked if lang != known] if len(asked) <= 2 else ())
        if not (source := source or next(free, "")):
            raise self.segments.error("the source language is not stated; name both", line)
        return source, target or next(free, "")

    def _pairs_1(self, unit: xml.Element, children: dict[str, xml.Element]) -> list[_Pair]:
        line = unit.sourceline
        source, target = children.get("source"), children.get("target")
        if source is None:
            raise self.segments.error("a <trans-unit> has no <source>", line)
        if len(children) < len(unit):
            names = [xml.local(child.tag) for child in unit]
            if names.count("source") > 1 or names.count("target") > 1:
                raise self.segments.error("a <trans-unit> has several sources or targets", line)
        if "alt-trans" in children:
            self.segments.note("skipped", "the alternatives of a unit (alt-trans)", line)
        if target is not None and target.get("equiv-trans", "").lower() == "no":
            self.segments.note("skipped", 'a unit with equiv-trans="no"', line)
            return []
        sources = _marked(children.get("seg-source"))
        targets = _marked(target) if sources else {}
        if not targets:
            return [(source, target, "")]
        if strays := len(targets.keys() - sources.keys()):
            self.segments.note("skipped", "a target segment without a source", line, strays)
        return [(segment, targets.get(mid), mid) for mid, segment in sources.items()]

    def _pairs_2(self, unit: xml.Element) -> list[_Pair]:
        pairs = []
        for number, segment in enumerate(unit.iterchildren("{*}segment"), 1):
            children = _children(segment)
            if "source" not in children:
                raise self.segments.error("a <segment> has no <source>", segment.sourceline)
            part = segment.get("id", str(number))
            pairs.append((children["source"], children.get("target"), part))
        if not pairs:
            self.segments.note("skipped", "a unit without segments", unit.sourceline)
        return pairs

    def _texts(
        self, langs: tuple[str, str], source: xml.Element, target: xml.Element | None
    ) -> dict[str, str] | None:
        segments, line = self.segments, source.sourceline
        texts = {}
        for lang, side in zip(langs, (source, target), strict=True):
            if side is not None and (text := segments.clean(inline.text_of(side, segments), line)):
                texts[lang] = text
        if texts.pop("", None) and len(segments.options.langs) != 1:
            raise segments.error("the target language is not stated; name both languages", line)
        return texts if segments.keeps(texts, line) else None


def _children(element: xml.Element) -> dict[str, xml.Element]:
    """By name. A tool's own elements may share a name with XLIFF's, but not a namespace."""
    tag = str(element.tag)
    namespace = tag[: tag.find("}") + 1]
    return {
        xml.local(name): child
        for child in element
        if (name := str(child.tag)).startswith(namespace)
    }


def _marked(element: xml.Element | None) -> dict[str, xml.Element]:
    marks = () if element is None else element.iter("{*}mrk")
    found = (mark for mark in marks if mark.get("mtype") == "seg")
    return {mark.get("mid", str(number)): mark for number, mark in enumerate(found)}


def write(units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO, first: int = 1) -> None:
    """`first` is the id of the first unit."""
    if len(langs) > 2:
        raise BadInput(f"XLIFF holds two languages, not {len(langs)}")
    target = f" target-language={quote(langs[1])}" if langs[1:] else ""
    stream.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">\n'
        f'<file original="corpus" datatype="plaintext" source-language={quote(langs[0])}{target}>\n'
        "<body>\n".encode()
    )
    write_lines((_unit(number, unit, langs) for number, unit in enumerate(units, first)), stream)
    stream.write(b"</body>\n</file>\n</xliff>\n")


def _unit(number: int, unit: Unit, langs: Sequence[str]) -> str:
    line = f'<trans-unit id="{number}"><source>{escape(unit.texts.get(langs[0], ""))}</source>'
    if len(langs) > 1 and (target := unit.texts.get(langs[1])):
        line += f"<target>{escape(target)}</target>"
    if unit.meta and (note := unit.meta.get("note")):
        line += f"<note>{escape(note)}</note>"
    return line + "</trans-unit>"
