"""XLIFF 2: where the segments are, and how `target` and the matches module are written."""

from collections.abc import Iterator, Sequence
from itertools import count, groupby

from language.errors import BadInput
from workbench.xliff.segments import Proposal, Proposals, Segment, languages
from workbench.xliff.tree import Edit, Node, element

MATCHES = "urn:oasis:names:tc:xliff:matches:2.0"


def segments(root: Node, asked: Sequence[str]) -> Iterator[Segment]:
    langs = languages((root.get("srcLang"), root.get("trgLang")), asked)
    for unit in (unit for unit in root.find("unit") if unit.prefix == root.prefix):
        for segment in unit.all("segment"):
            if (source := segment.first("source")) is None:
                raise BadInput("a <segment> has no <source>", line=segment.line)
            state = segment.get("state")
            locked = unit.inherited("translate").lower() == "no" or state in ("reviewed", "final")
            yield Segment(unit, source, segment.first("target"), langs, locked, state == "initial")


def targets(proposals: Proposals) -> Iterator[Edit]:
    yield from _target_language(proposals)
    for segment, (best, *_) in proposals.items():
        if segment.target:
            yield segment.target.refilled(best.target)
        else:
            yield segment.source.followed_by([segment.source.like("target", {}, best.target)])


def _target_language(proposals: Proposals) -> Iterator[Edit]:
    """A file with any target must state their language."""
    if (segment := next(iter(proposals), None)) and not segment.unit.inherited("trgLang"):
        root = segment.unit
        while root.name != "xliff" and root.parent:
            root = root.parent
        yield root.retagged({"trgLang": segment.langs[1]})


def alternatives(proposals: Proposals) -> Iterator[Edit]:
    yield from _target_language(proposals)
    for unit, group in groupby(proposals, key=lambda segment: segment.unit):
        module = next((child for child in unit.children if _is_module(child)), None)
        prefix = module.prefix if module else "mtc:"
        taken = set(_ids(unit))
        free = (f"s{number}" for number in count(1) if f"s{number}" not in taken)
        matches = []
        for segment in group:
            holder = segment.source.parent or unit
            # A match points at its segment by id.
            if not (name := holder.get("id")):
                name = next(free)
                yield holder.retagged({"id": name})
            matches += [_match(prefix, name, segment, one) for one in proposals[segment]]
        if module:
            present = {match.outer for match in module.children}
            yield module.children[-1].followed_by(one for one in matches if one not in present)
        else:
            # Modules stand in front of a unit's notes and segments.
            first = unit.children[0]
            written = element("mtc:matches", {"xmlns:mtc": MATCHES}, "".join(matches))
            yield Edit(unit.inner_start, unit.inner_start, first.indent + written)


def _is_module(node: Node) -> bool:
    namespace = node.inherited(f"xmlns:{node.prefix}".removesuffix(":"))
    return node.name == "matches" and namespace == MATCHES and bool(node.children)


def _ids(node: Node) -> Iterator[str]:
    for child in node.children:
        yield child.get("id")
        yield from _ids(child)


def _match(prefix: str, name: str, segment: Segment, proposal: Proposal) -> str:
    about = {
        "ref": f"#{name}",
        "type": "tm" if proposal.score else "mt",
        "similarity": str(proposal.score or 100),
        "origin": proposal.origin,
    }
    # A match's codes refer to its own data, not to the unit's.
    data = segment.unit.first("originalData") if "dataRef" in proposal.target else None
    texts = segment.source.like("source", {}, proposal.source)
    texts += segment.source.like("target", {}, proposal.target)
    return element(f"{prefix}match", about, (data.outer if data else "") + texts)
