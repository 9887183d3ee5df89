"""From a line of XML to its texts and tags, and which tags belong together."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import unescape
from typing import Literal

from language.errors import BadInput

DEEPEST = 200
ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|[A-Za-z]\w{1,31});")
MARKUP = re.compile(
    r"""<!\[CDATA\[(?P<cdata>.*?)(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)
    |<(?P<closing>/)?(?P<name>[^\W\d][\w.:-]*+)
        (?P<attributes>(?:\s++[\w.:-]++\s*+=\s*+(?:"[^"<]*+"|'[^'<]*+'))*+)\s*+(?P<empty>/)?>""",
    re.DOTALL | re.VERBOSE,
)
_ATTRIBUTE = re.compile(r"""([\w.:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")

# What these hold is the original document's code, not text.
_CODES = {"bpt", "ept", "it", "ph", "ut"}
_XLIFF = _CODES | {"g", "x", "bx", "ex", "mrk", "pc", "sc", "ec", "sm", "em"}
# Marks that pair by their ids. Unlike elements, they may overlap or lack their other half.
_STARTS = {"ept": "bpt", "ex": "bx", "ec": "sc", "em": "sm"}
# HTML never closes these.
VOID = {"br", "hr", "img"}
_PROTECTED = {"protected", "x-sdl-deleted", "x-sdl-feedback-deleted"}

# What touches a tag in the source. A `mark` is punctuation, and `none` a tag or the line's end.
Side = Literal["space", "word", "mark", "none"]


@dataclass(eq=False)
class Tag:
    xml: str
    # A placeholder stands for something, such as a variable or a line break. Others only mark.
    role: Literal["start", "end", "placeholder", "mark"]
    name: str = ""
    key: str = ""
    partner: "Tag | None" = field(default=None, repr=False)
    # Where it stands in the text without tags.
    offset: int = 0
    left: Side = "none"
    right: Side = "none"
    # It is all that parts two words.
    parts: bool = False


def decode(xml: str) -> str:
    return ENTITY.sub(lambda found: unescape(found[0]), xml) if "&" in xml else xml


def attributes_of(listed: str) -> dict[str, str]:
    return {name: decode(one or other) for name, one, other in _ATTRIBUTE.findall(listed)}


def scan(line: str) -> Iterator[str | Tag]:
    """Texts are as they are written. Elements are paired, and protected ones are one tag."""
    position = 0
    elements: list[Tag] = []
    while found := MARKUP.search(line, position):
        yield line[position : found.start()]
        position = found.end()
        if found["cdata"] is not None:
            yield found["cdata"].replace("&", "&amp;").replace("<", "&lt;")
        elif not found["name"]:
            yield Tag(found[0], "mark")
        elif found["closing"]:
            yield _closed(found, elements)
        else:
            tag = _opened(found, line, elements)
            position = found.start() + len(tag.xml)
            yield tag
    yield line[position:]
    _abandon(elements)


def _local(found: re.Match[str]) -> str:
    return str(found["name"]).rpartition(":")[2]


def _opened(found: re.Match[str], line: str, elements: list[Tag]) -> Tag:
    name, attributes = _local(found), attributes_of(found["attributes"])
    protected = attributes.get("mtype") in _PROTECTED or any(
        key.rpartition(":")[2] == "translate" and value.lower() == "no"
        for key, value in attributes.items()
    )
    key = next((attributes[k] for k in ("startRef", "rid", "i", "id") if k in attributes), "")
    empty = found["empty"] or name.lower() in VOID
    if not (empty or name in _CODES or protected):
        if len(elements) == DEEPEST:
            raise BadInput(f"tags are nested too deeply: the limit is {DEEPEST} levels")
        elements.append(Tag(found[0], "start", name))
        return elements[-1]
    if name == "sm" and protected and (end := _end_of_marked(line, found.end(), key)):
        return Tag(line[found.start() : end], "placeholder")
    xml = found[0] if empty else line[found.start() : _end_of_element(found, line)]
    if name in _STARTS or name in _STARTS.values() or name == "it":
        return Tag(xml, "mark", name, key)
    return Tag(xml, "mark" if name in ("g", "mrk", "pc") and found["empty"] else "placeholder")


def _end_of_element(start: re.Match[str], line: str) -> int:
    depth = 1
    for found in MARKUP.finditer(line, start.end()):
        if found["name"] == start["name"] and not found["empty"]:
            depth += -1 if found["closing"] else 1
            if not depth:
                return found.end()
    raise BadInput(f"<{start['name']}> is not closed")


def _end_of_marked(line: str, position: int, key: str) -> int | None:
    """After the `em` of an `sm`, if what lies between can move as one."""
    depth = 0
    for found in MARKUP.finditer(line, position):
        if found["name"] and not found["empty"] and (depth := depth + _step(found)) < 0:
            break
        if found["name"] and attributes_of(found["attributes"]).get("startRef") == key:
            return None if depth else found.end()
    return None


def _step(found: re.Match[str]) -> int:
    return -1 if found["closing"] else 1


def _closed(found: re.Match[str], elements: list[Tag]) -> Tag:
    name = _local(found)
    for depth in reversed(range(len(elements))):
        if (start := elements[depth]).name == name:
            _abandon(elements[depth + 1 :])
            del elements[depth:]
            start.partner = Tag(found[0], "end", name, partner=start)
            return start.partner
    if name in _XLIFF:
        raise BadInput(f"</{found['name']}> closes nothing")
    return Tag(found[0], "mark")


def _abandon(elements: list[Tag]) -> None:
    """HTML may leave an element open, as in `<li>`. XLIFF may not."""
    for tag in elements:
        if tag.name in _XLIFF:
            raise BadInput(f"<{tag.name}> is not closed")
        tag.role = "placeholder"


def pair_marks(tags: list[Tag]) -> None:
    """Marks that nest become a start and an end. Those that overlap only know their partner."""
    waiting: dict[str, list[Tag]] = {}
    marks = [tag for tag in tags if tag.role == "mark" and tag.name]
    # Ids come first. Some tools number both halves apart, and then only the order tells.
    for by_key in (True, False):
        waiting.clear()
        for tag in (mark for mark in marks if not mark.partner):
            opener = _STARTS.get(tag.name) or (tag.name[1:] if tag.name[0] == "/" else None)
            starts = waiting.setdefault(f"{opener or tag.name} {tag.key * by_key}", [])
            if not opener:
                starts.append(tag)
            elif starts:
                tag.partner = starts.pop()
                tag.partner.partner = tag
    _nest(tags)


def _nest(tags: list[Tag]) -> None:
    seen: set[Tag] = set()
    stack: list[Tag] = []
    for tag in tags:
        if not (start := tag.partner):
            continue
        if start not in seen:
            seen.add(tag)
            if tag.role == "start" or len(stack) < DEEPEST:
                stack.append(tag)
        elif tag.role == "end":
            del stack[stack.index(start) :]
        elif stack and stack[-1] is start:
            stack.pop().role, tag.role = "start", "end"
        elif start in stack:
            stack.remove(start)
