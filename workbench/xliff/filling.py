"""From a file to the same file with proposals in it. Memories and the engine are given."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal, NamedTuple

from language import codes
from language.errors import BadInput
from language.text import clean
from workbench.engines.base import Engine, Output
from workbench.markup.aligning import Aligner
from workbench.markup.restoring import Restorer
from workbench.markup.scanning import decode, scan
from workbench.xliff import version1, version2
from workbench.xliff.document import Document
from workbench.xliff.machine import Journal, Machine
from workbench.xliff.segments import Langs, Proposal, Segment

Fill = Literal["target", "alt-trans"]
MOST_MATCHES = 3


class Found(NamedTuple):
    score: int
    source: str
    target: str
    memory: str


def segments_of(document: Document, asked: Sequence[str]) -> list[Segment]:
    version = version2 if _is_version_2(document) else version1
    try:
        found = list(version.segments(document.root, asked))
    except BadInput as error:
        raise BadInput(error.cause, document.name, error.line) from None
    if not found:
        raise BadInput("the file has no units to translate", document.name)
    return found


def _is_version_2(document: Document) -> bool:
    return document.root.get("version").startswith("2") or bool(document.root.get("srcLang"))


def unserved(engine: Engine, segments: Sequence[Segment]) -> list[str]:
    """A warning for each pair of languages that the engine lacks. Lacking all is an error."""
    pairs = list(dict.fromkeys(segment.langs for segment in segments))
    errors = [
        engine.error(f"does not translate {codes.name(source)} to {codes.name(target)}")
        for source, target in pairs
        if not engine.offers(source, target)
    ]
    if len(errors) == len(pairs):
        raise errors[0]
    return list(map(str, errors))


@dataclass
class Filler:
    fill: Fill
    journal: Journal
    engine: Engine | None = None
    # The best matches for a text, the best first.
    search: Callable[[Langs, str], Sequence[Found]] = lambda langs, text: ()
    copies: bool = False
    progress: Callable[[float], None] = lambda fraction: None
    # What became of the segments.
    counts: Counter[str] = field(default_factory=Counter)

    def run(self, document: Document, segments: Sequence[Segment]) -> bytes:
        wanted = [segment for segment in segments if self._wants(segment)]
        proposals: dict[Segment, list[Proposal]] = {segment: [] for segment in wanted}
        worded = [one for one in wanted if any(map(str.isalpha, one.line(literals=True).text))]
        groups: dict[Langs, list[Segment]] = {}
        for segment in worded:
            groups.setdefault(segment.langs, []).append(segment)
        done = 0
        for langs, group in groups.items():
            stretch = done / len(worded), len(group) / len(worded)
            for segment, proposal in self._from_memory(group, *stretch):
                proposals[segment].append(proposal)
            rest = [one for one in group if self.fill != "target" or not proposals[one]]
            for segment, proposal in self._from_engine(langs, rest, *stretch):
                proposals[segment].append(proposal)
            done += len(group)
        self._count(proposals, worded)
        if self.fill == "target":
            self._copy_wordless(proposals, set(worded))
        version = version2 if _is_version_2(document) else version1
        write = version.targets if self.fill == "target" else version.alternatives
        return document.written(write({one: found for one, found in proposals.items() if found}))

    def _wants(self, segment: Segment) -> bool:
        if segment.locked:
            self.counts["locked"] += 1
        elif not segment.source.inner:
            return False
        elif self.fill == "target" and not segment.wants_target(self.copies):
            self.counts["copies" if segment.wants_target(copies=True) else "translated"] += 1
        else:
            return True
        return False

    def _from_memory(
        self, segments: Sequence[Segment], start: float, share: float
    ) -> Iterator[tuple[Segment, Proposal]]:
        matches = []
        for done, segment in enumerate(segments):
            self.progress(start + 0.3 * share * done / len(segments))
            line = segment.line(literals=False)
            # An upload drops a tag and mends no space around it, so a memory may have either form.
            bare = clean("".join(decode(p) for p in scan(line.xml) if isinstance(p, str)))
            texts = dict.fromkeys([line.text, bare])
            found = [match for text in texts for match in self.search(segment.langs, text)]
            best: dict[str, Found] = {}
            for match in sorted(found, key=lambda match: -match.score):
                best.setdefault(match.target, match)
            most = 1 if self.fill == "target" else MOST_MATCHES
            matches += [(segment, line, match) for match in list(best.values())[:most]]
        restore = Restorer(Aligner((match.source, match.target) for *_, match in matches)).restore
        for segment, line, match in matches:
            source = line.xml if match.score == 100 else restore(line, Output(match.source))
            target = line.framed(restore(line, Output(match.target)))
            yield segment, Proposal(source, target, match.memory, match.score)

    def _from_engine(
        self, langs: Langs, segments: Sequence[Segment], start: float, share: float
    ) -> Iterator[tuple[Segment, Proposal]]:
        if not (self.engine and self.engine.offers(*langs)):
            return

        def progress(fraction: float) -> None:
            self.progress(start + share * (0.3 + 0.7 * fraction))

        lines = [segment.line(literals=True) for segment in segments]
        translations = Machine(self.engine, langs, self.journal, progress).translate(lines)
        for segment, line, xml in zip(segments, lines, translations, strict=True):
            if xml:
                yield segment, Proposal(line.xml, line.framed(xml), self.engine.name)

    def _count(self, proposals: dict[Segment, list[Proposal]], worded: Sequence[Segment]) -> None:
        for segment in worded:
            kinds = {"memory" if found.score else "engine" for found in proposals[segment]}
            self.counts.update(kinds or ["unfilled"])

    def _copy_wordless(
        self, proposals: dict[Segment, list[Proposal]], worded: set[Segment]
    ) -> None:
        """Numbers, addresses and bare tags are the same in any language."""
        for _, members in groupby(proposals, key=lambda segment: segment.unit):
            group = list(members)
            # On their own they would make a target look begun.
            begun = any(proposals[one] for one in group)
            if begun or not worded.intersection(group):
                for one in (one for one in group if one not in worded):
                    if (xml := one.source.inner).strip() or (begun and not one.target):
                        proposals[one].append(Proposal(xml, xml))
                        self.counts["wordless"] += 1
