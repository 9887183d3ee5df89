"""Anyone's `cesAlign` files: groups of links, each between two documents."""

import pickle
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from formats import xml
from formats.model import File, Link
from formats.options import Options
from formats.report import Report
from formats.xces_sentences import attributes
from language.errors import BadInput

_BATCH = 5000


@dataclass
class LinkGroup:
    """The links wait in a file of ours, so that a whole corpus's need not fit in memory."""

    file: File
    line: int | None
    docs: tuple[str, str]
    spool: Path
    offsets: list[int] = field(default_factory=list)
    one_to_one: bool = True

    def links(self) -> Iterator[tuple[int | None, Link]]:
        """Each link with its line."""
        with self.spool.open("rb") as stream:
            for offset in self.offsets:
                stream.seek(offset)
                yield from pickle.load(stream)

    def store(self, batch: list[tuple[int | None, Link]]) -> None:
        with self.spool.open("ab") as stream:
            self.offsets.append(stream.tell())
            pickle.dump(batch, stream)
        self.one_to_one &= all(len(link.source) == len(link.target) == 1 for _, link in batch)
        batch.clear()


def scan(file: File, spool: Path, options: Options, report: Report) -> list[LinkGroup]:
    groups: list[LinkGroup] = []
    batch: list[tuple[int | None, Link]] = []
    parent = None
    for element in xml.Stream(file, ("link",), options, report):
        if batch and (element.getparent() is not parent or len(batch) == _BATCH):
            groups[-1].store(batch)
        if element.getparent() is not parent:
            parent = element.getparent()
            groups.append(LinkGroup(file, element.sourceline, _docs(element, file), spool))
        sides = element.get("xtargets", "").split(";")
        if len(sides) != 2:
            cause = "a link's xtargets must be two lists of ids with a semicolon between them"
            raise BadInput(cause, file.name, element.sourceline)
        described = attributes(element, but="xtargets")
        described.pop("id", None)
        link = Link(tuple(sides[0].split()), tuple(sides[1].split()), described or None)
        batch.append((element.sourceline, link))
    if batch:
        groups[-1].store(batch)
    return groups


def _docs(link: xml.Element, file: File) -> tuple[str, str]:
    for above in link.iterancestors():
        if (source := above.get("fromDoc")) and (target := above.get("toDoc")):
            return source, target
        # InterText names both documents as it names sentences.
        source, _, target = above.get("xtargets", "").partition(";")
        if source and target:
            return source, target
    raise BadInput(
        "no fromDoc and toDoc say which documents are linked", file.name, link.sourceline
    )
