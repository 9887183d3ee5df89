"""CPXM: polyphrases, each with a component a language."""

from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO

from formats import xml
from formats.model import File, Memory, Unit
from formats.options import Options
from formats.polyphraz import polyphrases as common
from formats.polyphraz.polyphrases import Polyphrase, Proposal, element
from formats.report import Report
from formats.segments import Segments
from language.text import clean


def read(file: File, options: Options, report: Report) -> Memory:
    found = read_polyphrases(file, options, report)
    return common.as_memory("cpxm", found, Segments(file.name, options, report))


def read_polyphrases(file: File, options: Options, report: Report) -> Iterator[Polyphrase]:
    segments = Segments(file.name, options, report)
    for record in xml.Stream(file, ["polyphrase"], options, report):
        proposals: dict[str, list[Proposal]] = {}
        for component in common.children(record, "monolingual-component", segments):
            if lang := common.language_of(component, segments):
                proposals.setdefault(lang, []).extend(common.proposals_in(component, segments))
        yield Polyphrase(clean(record.get("polyphrase-id", "")), proposals, line=record.sourceline)


def write(units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO) -> None:
    write_polyphrases(common.of_units(units, langs), stream)


def write_polyphrases(
    polyphrases: Iterable[Polyphrase], stream: BinaryIO, name: str = "corpus"
) -> None:
    common.write_document(((one, _record(one)) for one in polyphrases), "polyphrases", name, stream)


def _record(polyphrase: Polyphrase) -> str:
    components = (
        element("monolingual-component", {"xml:lang": lang}, "".join(_segments(proposals)))
        for lang, proposals in polyphrase.proposals.items()
    )
    return element("polyphrase", {"polyphrase-id": polyphrase.id}, "".join(components))


def _segments(proposals: Sequence[Proposal]) -> Iterator[str]:
    for number, proposal in enumerate(proposals, 1):
        name = {"proposal-id": proposal.id or str(number)}
        yield element("segment", {}, common.proposal_element("proposal", proposal, name))
