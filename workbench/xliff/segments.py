"""What both versions of XLIFF come down to: segments to translate, and proposals for them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from language import codes, labels
from language.errors import BadInput
from workbench.markup.lines import Line, parse
from workbench.xliff.tree import Node

Langs = tuple[str, str]


@dataclass(eq=False, slots=True)
class Segment:
    unit: Node
    # The elements that hold the texts: `source` and `target`, or marks inside them.
    source: Node
    target: Node | None
    langs: Langs
    # The file forbids a translation, or says that it is finished.
    locked: bool
    # The file says that the target still waits for a translator.
    new: bool

    def line(self, literals: bool) -> Line:
        """With `literals`, addresses and escaped HTML are tags as well. Memories hold them."""
        breaks = self.source.inherited("xml:space") == "preserve"
        return parse(self.source.inner, urls=literals, html=literals, breaks=breaks)

    def wants_target(self, copies: bool) -> bool:
        """Many tools start a target as a copy of its source. `copies` takes them all for that."""
        if self.target is None:
            return True
        source, target = parse(self.source.inner), parse(self.target.inner)
        if not target.text and not any(tag.role == "placeholder" for tag in target.tags):
            return True
        return (copies or self.new) and target.text == source.text


class Proposal(NamedTuple):
    """Both texts are XML with the segment's tags."""

    source: str
    target: str
    # The memory's or the engine's name. A text without words is copied, and has none.
    origin: str = ""
    # A memory's match, up to 100.
    score: int | None = None


Proposals = Mapping[Segment, Sequence[Proposal]]


def languages(stated: Sequence[str], asked: Sequence[str]) -> Langs:
    """`asked` is both languages or only the target. It may add a region, or what the file lacks."""
    asked = [*[""] * (2 - len(asked)), *asked]
    found = []
    for role, spelling, wanted in zip(("source", "target"), stated, asked, strict=True):
        tag = labels.declared(spelling) or ""
        if tag and wanted and codes.primary(tag) != codes.primary(wanted):
            names = f"{codes.name(tag)}, not {codes.name(wanted)}"
            raise BadInput(f"the file's {role} language is {names}")
        if not (tag or wanted):
            raise BadInput(f"the file does not state its {role} language; name both, as in en,de")
        found.append(wanted or tag)
    return found[0], found[1]
