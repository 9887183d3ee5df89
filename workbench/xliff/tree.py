"""Elements that know where they stand in a file's text, so that all around them can stay."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from formats.output import quote
from workbench.markup.scanning import MARKUP, attributes_of


class Edit(NamedTuple):
    start: int
    end: int
    text: str


@dataclass(eq=False, slots=True)
class Node:
    text: str = field(repr=False)
    """The whole file."""
    prefix: str
    name: str
    attributes: dict[str, str]
    parent: "Node | None" = field(repr=False)
    start: int
    inner_start: int
    inner_end: int
    end: int
    children: list["Node"] = field(default_factory=list)

    @property
    def inner(self) -> str:
        return self.text[self.inner_start : self.inner_end]

    @property
    def outer(self) -> str:
        return self.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.text.count("\n", 0, self.start) + 1

    @property
    def indent(self) -> str:
        """The line break and indentation in front, which a new neighbour copies."""
        found = re.search(
            r"(?:\r\n|\r|\n)[ \t]*\Z", self.text[max(self.start - 200, 0) : self.start]
        )
        return found[0] if found else ""

    def get(self, name: str) -> str:
        return self.attributes.get(name, "")

    def inherited(self, name: str) -> str:
        return self.get(name) or (self.parent.inherited(name) if self.parent else "")

    def all(self, *names: str) -> list["Node"]:
        """Children by name. A tool's own elements may share a name with XLIFF's, not a prefix."""
        return [one for one in self.children if one.name in names and one.prefix == self.prefix]

    def first(self, name: str) -> "Node | None":
        return next(iter(self.all(name)), None)

    def find(self, name: str) -> Iterator["Node"]:
        """The outermost descendants of that name."""
        for child in self.children:
            if child.name == name:
                yield child
            else:
                yield from child.find(name)

    def start_tag(self, attributes: Mapping[str, str]) -> str:
        """This element's own, with these attributes set, and open even if it was empty."""
        tag = self.text[self.start : self.inner_start].removesuffix(">").removesuffix("/")

        def replaced(found: re.Match[str]) -> str:
            return (
                f"{found[1]}={quote(attributes[found[1]])}" if found[1] in attributes else found[0]
            )

        tag = re.sub(r"""([\w.:-]+)\s*=\s*(?:"[^"]*"|'[^']*')""", replaced, tag)
        added = {key: value for key, value in attributes.items() if key not in self.attributes}
        return f"{tag.rstrip()}{_listed(added)}>"

    def retagged(self, attributes: Mapping[str, str]) -> Edit:
        """For an element that has content."""
        return Edit(self.start, self.inner_start, self.start_tag(attributes))

    def refilled(self, inner: str, attributes: Mapping[str, str] | None = None) -> Edit:
        whole = f"{self.start_tag(attributes or {})}{inner}</{self.prefix}{self.name}>"
        return Edit(self.start, self.end, whole)

    def followed_by(self, elements: Iterable[str]) -> Edit:
        return Edit(self.end, self.end, "".join(self.indent + one for one in elements))

    def like(self, name: str, attributes: Mapping[str, str], inner: str) -> str:
        """A new element for text made from this one's, with the namespaces that its tags need."""
        needed = {k: v for k, v in self.attributes.items() if k.startswith(("xmlns", "xml:space"))}
        return element(self.prefix + name, {**needed, **attributes}, inner)


def element(name: str, attributes: Mapping[str, str], inner: str) -> str:
    return f"<{name}{_listed(attributes)}>{inner}</{name}>"


def _listed(attributes: Mapping[str, str]) -> str:
    return "".join(f" {key}={quote(value)}" for key, value in attributes.items() if value)


def build(text: str, position: int) -> Node:
    """The element at `position` of a text that is known to be well-formed."""
    stack = [Node(text, "", "", {}, None, 0, 0, 0, 0)]
    for found in MARKUP.finditer(text, position):
        if not found["name"]:
            continue
        start, end = found.span()
        if found["closing"]:
            node = stack.pop()
            node.inner_end, node.end = start, end
        else:
            prefix, colon, name = found["name"].rpartition(":")
            attributes = attributes_of(found["attributes"])
            node = Node(text, prefix + colon, name, attributes, stack[-1], start, end, end, end)
            stack[-1].children.append(node)
            if not found["empty"]:
                stack.append(node)
        if len(stack) == 1:
            break
    return stack[0].children[0]


def edited(text: str, edits: Iterable[Edit], start: int = 0, end: int | None = None) -> str:
    """That part of `text` with the edits made. They must not overlap."""
    pieces = []
    for edit in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [text[start : edit.start], edit.text]
        start = edit.end
    return "".join([*pieces, text[start:end]])
