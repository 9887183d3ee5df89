"""A sentence as the Corpus Workbench has it: a word a line, and tags on lines of their own."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from formats.annotated.words import BLANK, MISSING, Region, Word, is_name, place, regions_of, spaced
from formats.model import Annotation, Attributes
from formats.output import escape, quote
from language.errors import BadInput
from language.text import clean

_ATTRIBUTE = r"""([\w:.-]++) *+= *+(?:"([^"]*+)"|'([^']*+)'|([^\s"'<>/]++))"""
_TAG = re.compile(rf"<(/?)([A-Za-z_][\w.-]*+)((?: ++{_ATTRIBUTE})*+) *+(/?)>")
_REFERENCE = re.compile(r"&(?:(amp|lt|gt|quot|apos)|#(\d{1,7})|#x([0-9A-Fa-f]{1,6}));")
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_SURFACE = ("word", "surface", "form", "token")
# Stands for a region whose type is no tag's name, and for one that crosses another.
REGION = "region"


class Tag(NamedTuple):
    name: str
    attributes: dict[str, str]
    opens: bool
    closes: bool


def tag_in(line: str) -> Tag | None:
    if not (line.startswith("<") and (found := _TAG.fullmatch(line.strip()))):
        return None
    attributes = {
        name: clean(unescape("".join(values))) for name, *values in re.findall(_ATTRIBUTE, found[3])
    }
    return Tag(found[2], attributes, not found[1], bool(found[1] or found[8]))


def unescape(text: str) -> str:
    return _REFERENCE.sub(_character, text) if "&" in text else text


def _value(cell: str) -> str:
    return clean(unescape(cell))


def _character(found: re.Match[str]) -> str:
    if found[1]:
        return _ENTITIES[found[1]]
    number = int(found[2]) if found[2] else int(found[3], 16)
    return chr(number) if number <= 0x10FFFF else found[0]


def checked(columns: Sequence[str]) -> Sequence[str]:
    if len(set(columns)) < len(columns) or not columns or not all(map(is_name, columns)):
        raise BadInput("columns need distinct names of letters and digits, as in word,lemma,pos")
    return columns


def surface_of(columns: Sequence[str]) -> str:
    """The column that holds the text."""
    lowered = {name.lower(): name for name in columns}
    return next((lowered[name] for name in _SURFACE if name in lowered), columns[0])


def cells_of(line: str) -> list[str]:
    """Without a tab, the columns are lined up with spaces, as they are in print."""
    return line.strip(" \t").split("\t") if "\t" in line.strip(" \t") else line.split()


class Builder:
    """Takes the lines within one sentence."""

    def __init__(self, columns: Sequence[str]) -> None:
        self.columns, self.surface = columns, surface_of(columns)
        self.words: list[Word] = []
        self.regions: list[Region] = []
        self._open: dict[str, list[int]] = {}

    def add_word(self, line: str, *, surplus: bool = False) -> None:
        cells = cells_of(line) if len(self.columns) > 1 or "\t" in line else [line]
        if len(cells) > len(self.columns) and not surplus:
            named = f"{len(self.columns)} are named ({', '.join(self.columns)})"
            raise BadInput(f"“{clean(line)[:60]}” has {len(cells)} columns, but {named}")
        raw = dict(zip(self.columns, cells, strict=False))
        word = raw.pop(self.surface, "")
        said = {name: _value(cell) for name, cell in raw.items() if cell not in MISSING}
        self.words.append(Word("" if word == BLANK and "form" in said else _value(word), said))

    def add_tag(self, tag: Tag) -> None:
        here = len(self.words)
        if tag.opens:
            said = {name: value for name, value in tag.attributes.items() if is_name(name)}
            length = said.pop("words", "") if tag.closes else ""
            end = here + int(length[:9]) if length.isdecimal() else here
            if tag.name != REGION and "type" in said:
                said["label"] = said.pop("type")
            self._open.setdefault(tag.name, []).append(len(self.regions))
            self.regions.append(Region(here, end, {"type": tag.name, **said}))
        if tag.closes and self._open.get(tag.name):
            number = self._open[tag.name].pop()
            if not tag.opens:
                self.regions[number] = self.regions[number]._replace(end=here)

    def finish(self, text: str | None = None) -> tuple[str, Annotation]:
        """`text` is the sentence as it was written, where the file has that."""
        for name, numbers in self._open.items():
            for _ in range(len(numbers)):
                self.add_tag(Tag(name, {}, False, True))
        if text and (annotation := place(text, self.words, self.regions)):
            return text, annotation
        text = spaced(self.words)
        return text, place(text, self.words, self.regions) or Annotation([])


def tag_name(kind: str) -> str:
    """CWB takes only names in lower case."""
    usable = re.fullmatch(r"[a-z][a-z0-9]*", kind) and kind not in ("s", "p", "tu", "text")
    return kind if usable else REGION


def lines(
    text: str,
    annotation: Annotation,
    columns: Sequence[str],
    about: Attributes | None = None,
    *,
    nested: bool = True,
) -> Iterator[str]:
    """`nested` keeps the lines well-formed XML. Otherwise regions of different types may cross."""
    words = [text[word.start : word.end] for word in annotation.words]
    exact = {} if " ".join(filter(None, words)) == text else {"text": text}
    yield _start("s", {**(about or {}), **exact})
    waiting = regions_of(annotation)[::-1]
    opened: list[tuple[int, str]] = []
    for number, (word, span) in enumerate(zip(words, annotation.words, strict=True)):
        while waiting and waiting[-1].first == number:
            yield _open(waiting.pop(), opened, nested)
        values = map(span.attributes.get, columns[1:])
        yield "\t".join([escape(word) or BLANK, *map(_cell, values)])
        if opened:
            yield from (f"</{name}>" for end, name in opened[::-1] if end == number + 1)
            opened = [region for region in opened if region[0] > number + 1]
    yield "</s>"


def _open(region: Region, opened: list[tuple[int, str]], nested: bool) -> str:
    said = dict(region.attributes)
    name = tag_name(said.get("type", REGION))
    if any(end < region.end and (nested or other == name) for end, other in opened):
        return _start(REGION, {**said, "words": str(region.end - region.first)})[:-1] + "/>"
    if name != REGION:
        del said["type"]
    opened.append((region.end, name))
    return _start(name, said)


def _start(name: str, attributes: Attributes) -> str:
    return f"<{name}{''.join(f' {key}={quote(value)}' for key, value in attributes.items())}>"


def _cell(value: str | None) -> str:
    return "&#95;" if value == BLANK else escape(value) if value else BLANK
