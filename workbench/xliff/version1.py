"""XLIFF 1.0 to 1.2: where the segments are, and how `target` and `alt-trans` are written."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from language.errors import BadInput
from workbench.markup.lines import parse
from workbench.xliff.segments import Proposal, Proposals, Segment, languages
from workbench.xliff.tree import Edit, Node, edited, element

# In a unit, a tool's own elements come after all of these.
_CORE = ("source", "seg-source", "target", "context-group", "count-group", "prop-group", "note")


def segments(root: Node, asked: Sequence[str]) -> Iterator[Segment]:
    for unit in root.find("trans-unit"):
        if (source := unit.first("source")) is None:
            raise BadInput("a <trans-unit> has no <source>", line=unit.line)
        target = unit.first("target")
        stated = (
            unit.inherited("source-language") or source.get("xml:lang"),
            unit.inherited("target-language") or (target.get("xml:lang") if target else ""),
        )
        langs = languages(stated, asked)
        state = target.get("state") if target else ""
        locked, new = _is_locked(unit, state), state in ("new", "needs-translation")
        sources, targets = _marks(unit.first("seg-source")), _marks(target)
        if not sources or (target and not targets and parse(target.inner).text):
            # A target that is not segmented belongs to the whole source.
            yield Segment(unit, source, target, langs, locked, new)
            continue
        held = _locked_marks(unit)
        for mid, mark in sources.items():
            # A segmented target that lacks this mark has joined it to another.
            barred = locked or mid in held or bool(targets and mid not in targets)
            yield Segment(unit, mark, targets.get(mid), langs, barred, new)


def _is_locked(unit: Node, state: str) -> bool:
    return (
        unit.inherited("translate").lower() == "no"
        or unit.get("approved").lower() == "yes"
        or unit.get("mq:locked") == "locked"
        or state in ("final", "signed-off")
    )


def _locked_marks(unit: Node) -> set[str]:
    """Trados locks single segments, and writes a space in an id as `_x0020_` in its mark."""
    locked = (seg.get("id") for seg in unit.find("seg") if seg.get("locked") == "true")
    return {name.replace(" ", "_x0020_") for name in locked}


def _marks(parent: Node | None) -> dict[str, Node]:
    def under(node: Node) -> Iterator[Node]:
        for mark in node.find("mrk"):
            yield from [mark] if mark.get("mtype") == "seg" else under(mark)

    found = under(parent) if parent else ()
    return {mark.get("mid") or str(number): mark for number, mark in enumerate(found)}


def targets(proposals: Proposals) -> Iterator[Edit]:
    for unit, group in groupby(proposals, key=lambda segment: segment.unit):
        best = {segment: proposals[segment][0] for segment in group}
        first, target = next(iter(best)), unit.first("target")
        state = _state(unit, list(best.values()))
        [*_, source] = unit.all("source", "seg-source")
        if first.source.name != "mrk":
            inner = best[first].target
        elif target and first.target:
            yield target.retagged(state)
            yield from (one.target.refilled(best[one].target) for one in best if one.target)
            continue
        else:
            texts = {segment.source: proposal.target for segment, proposal in best.items()}
            marks = [mark.refilled(texts.get(mark, "")) for mark in _marks(source).values()]
            inner = edited(source.text, marks, source.inner_start, source.inner_end)
        if target:
            yield target.refilled(inner, state)
        else:
            language = {"xml:lang": _target_language(first)}
            holder = source if first.source.name == "mrk" else first.source
            yield source.followed_by([holder.like("target", language | state, inner)])


def _state(unit: Node, proposals: Sequence[Proposal]) -> dict[str, str]:
    """The least trustworthy segment speaks for the unit."""
    if unit.inherited("version") == "1.0":
        return {"state": "needs-review"}
    scores = [proposal.score or 0 for proposal in proposals if proposal.origin]
    if not scores:
        return {"state": "needs-review-translation"}
    kind = {0: "mt-suggestion", 100: "exact-match"}.get(min(scores), "fuzzy-match")
    return {"state": "needs-review-translation", "state-qualifier": kind}


def _target_language(segment: Segment) -> str:
    return segment.unit.inherited("target-language") or segment.langs[1]


def alternatives(proposals: Proposals) -> Iterator[Edit]:
    for unit, group in groupby(proposals, key=lambda segment: segment.unit):
        present = {alternative.outer for alternative in unit.all("alt-trans")}
        written = (_alternative(segment, one) for segment in group for one in proposals[segment])
        last = unit.all(*_CORE, "alt-trans")[-1]
        yield last.followed_by(one for one in written if one not in present)


def _alternative(segment: Segment, proposal: Proposal) -> str:
    source = segment.source
    about = {
        "mid": source.get("mid"),
        "match-quality": str(proposal.score or ""),
        "origin": proposal.origin,
    }
    texts = source.like("source", {}, proposal.source)
    texts += source.like("target", {"xml:lang": _target_language(segment)}, proposal.target)
    return element(f"{segment.unit.prefix}alt-trans", about, texts)
