"""MPM: generators, each an original with its instances in several languages."""

from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO

from formats import xml
from formats.model import File, Memory, Unit
from formats.options import Options
from formats.polyphraz import polyphrases as common
from formats.polyphraz.polyphrases import Polyphrase, Proposal, element
from formats.report import Report
from formats.segments import Segments
from language import codes, labels
from language.text import clean

# As the DTD spells it. Any spelling is read.
_NODE = "node-of-corespondance-id"

_Proposals = dict[str, list[Proposal]]


def read(file: File, options: Options, report: Report) -> Memory:
    found = read_polyphrases(file, options, report)
    return common.as_memory("mpm", found, Segments(file.name, options, report))


def read_polyphrases(file: File, options: Options, report: Report) -> Iterator[Polyphrase]:
    segments = Segments(file.name, options, report)
    for generator in xml.Stream(file, ["generator"], options, report):
        line = generator.sourceline
        nodes = _nodes(generator, segments)
        original = segments.clean(generator.get("original", ""), line)
        context = segments.clean(generator.get("context", ""), line)
        source = _source(original, list(nodes.values()), segments, line)
        for node, proposals in nodes.items():
            ordered = sorted(proposals.items(), key=lambda item: item[0] != source)
            yield Polyphrase(node, dict(ordered), context, line)


def _nodes(generator: xml.Element, segments: Segments) -> dict[str, _Proposals]:
    """A polyphrase for each node that links languages. Other segments join the first."""
    nodes: dict[str, _Proposals] = {}
    for instance in common.children(generator, "instance", segments):
        lang = common.language_of(instance, segments)
        for segment in (list(instance) or [instance]) if lang else ():
            names = (value for key, value in segment.items() if key.startswith("node-of-cor"))
            if lang and (found := common.proposals_in(segment, segments)):
                nodes.setdefault(clean(next(names, "")), {}).setdefault(lang, []).extend(found)
    linking = {node: proposals for node, proposals in nodes.items() if len(proposals) > 1}
    linking = linking or {next(iter(nodes), ""): {}}
    first = next(iter(linking.values()))
    for proposals in (proposals for proposals in nodes.values() if len(proposals) == 1):
        for lang, found in proposals.items():
            first.setdefault(lang, []).extend(found)
    return linking


def _source(original: str, nodes: list[_Proposals], segments: Segments, line: int | None) -> str:
    """The DTD leaves open whether `original` is the sentence, its language or a number."""
    texts = {p.text: lang for node in nodes[::-1] for lang in [*node][::-1] for p in node[lang]}
    langs = [*nodes[0]]
    if original in texts:
        return texts[original]
    if (lang := codes.parse(original)) in langs or not any(map(str.isalpha, original)):
        return lang or ""
    lacking = [lang for lang in segments.options.langs if not labels.among(lang, langs)]
    if len(lacking) == 1 and len(langs) == 1:
        nodes[0][lacking[0]] = [Proposal(original)]
        return lacking[0]
    segments.note("skipped", "an original that is in no instance, and so in no language", line)
    return ""


def write(units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO) -> None:
    write_polyphrases(common.of_units(units, langs), stream)


def write_polyphrases(
    polyphrases: Iterable[Polyphrase], stream: BinaryIO, name: str = "corpus"
) -> None:
    common.write_document(((one, _record(one)) for one in polyphrases), "generator", name, stream)


def _record(polyphrase: Polyphrase) -> str:
    def segment(proposal: Proposal) -> str:
        name = {"proposal-id": proposal.id} if proposal.id else {}
        content = common.proposal_element("proposal", proposal, name)
        return element("segment", {_NODE: polyphrase.id}, content)

    instances = (
        element("instance", {"xml:lang": lang}, "".join(map(segment, proposals)))
        for lang, proposals in polyphrase.proposals.items()
    )
    original = next((found[0].text for found in polyphrase.proposals.values() if found), "")
    about = {"original": original, "context": polyphrase.context}
    return element("generator", about, "".join(instances))
