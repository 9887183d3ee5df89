"""What changed between two states of a part, told as pairs rather than as XML."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from corpora.store import edits, pairs, relabelling
from corpora.store.clusters import Clusters
from corpora.store.edits import Pair
from corpora.store.parts import Part
from formats.model import Link
from formats.xces import Text
from language import codes

Kind = Literal["added", "removed", "edited", "marked", "relinked", "note"]


class Change(NamedTuple):
    kind: Kind
    before: Sequence[Pair] = ()
    after: Sequence[Pair] = ()
    # For what pairs cannot show.
    note: str = ""


def between(before: Part | None, after: Part | None) -> Iterator[Change]:
    """Notes, then the pairs of each language in reading order, then sentences in no pair."""
    if before and after:
        names = relabelling.recognise(before, after)
        try:
            before = relabelling.relabel(before, names)
        except relabelling.Collision:
            yield from between(before, None)
            yield from between(None, after)
            return
        yield from (Change("note", note=note) for note in _notes(before, after, names))
    if not (either := after or before):
        return
    blank = replace(either, texts={}, links={}, alternatives={})
    comparison = _Comparison(before or blank, after or blank)
    for lang in sorted({*comparison.before.links, *comparison.after.links}):
        yield from comparison.links(lang)
    yield from comparison.derived_marks()
    yield from comparison.loose_sentences()


class _Comparison:
    def __init__(self, before: Part, after: Part) -> None:
        self.before, self.after, self.pivot = before, after, after.pivot
        langs = sorted({*before.texts, *after.texts})
        old, new = ({n: part.texts.get(n, Text()).sentences for n in langs} for part in self.parts)
        self.sentences = old, new
        # Sentences that differ and have not been shown yet: each is shown once, not in every pair.
        self.untold = {n: {key for key, _ in old[n].items() ^ new[n].items()} for n in langs}

    def links(self, lang: str) -> list[Change]:
        old, new = ({n[:2]: n for n in part.links.get(lang, [])} for part in self.parts)
        clusters: Clusters[tuple[int, str]] = Clusters()
        if old and new:
            for key in old.keys() ^ new.keys():
                clusters.tie((side, name) for side in (0, 1) for name in key[side])
        groups: dict[object, tuple[int, list[Link], list[Link]]] = {}
        for state, (links, others) in enumerate([(old, new), (new, old)]):
            for place, (key, link) in enumerate(links.items()):
                if key not in others:
                    first = (0, link.source[0]) if link.source else (1, link.target[0])
                    group = groups.setdefault(clusters.leader(first), (place, [], []))
                elif self._differs(lang, link, others[key]):
                    group = groups.setdefault(key, (place, [], []))
                else:
                    continue
                (group[2] if state else group[1]).append(link)
        ordered = sorted(groups.values(), key=lambda group: group[0])
        return [self._change(lang, gone, come) for _, gone, come in ordered]

    def derived_marks(self) -> Iterator[Change]:
        marked = {n[:2] for part in self.parts for n in relabelling.marked_derived_pairs(part)}
        for langs in sorted(marked):
            if not all(lang in part.links for part in self.parts for lang in langs):
                continue
            old = {link[:2]: link for link in pairs.links_between(self.before, *langs)}
            for link in pairs.links_between(self.after, *langs):
                if (was := old.get(link[:2])) and edits.marks_of(was) != edits.marks_of(link):
                    before = edits.shown(self.before, *langs, was)
                    yield Change("marked", [before], [edits.shown(self.after, *langs, link)])

    def loose_sentences(self) -> Iterator[Change]:
        for lang, untold in self.untold.items():
            for key in self.sentences[1][lang] | self.sentences[0][lang]:
                if key not in untold:
                    continue
                before, after = (
                    [edits.shown(part, lang, "", Link((key,), ()))] if held[lang].get(key) else []
                    for part, held in zip(self.parts, self.sentences, strict=True)
                )
                if before or after:
                    kind: Kind = "edited" if before and after else "added" if after else "removed"
                    yield Change(kind, before, after)

    @property
    def parts(self) -> tuple[Part, Part]:
        return self.before, self.after

    def _differs(self, lang: str, link: Link, other: Link) -> bool:
        return self._reworded(lang, link) or (
            link.attributes != other.attributes and edits.marks_of(link) != edits.marks_of(other)
        )

    def _reworded(self, lang: str, link: Link) -> bool:
        return not (
            self.untold[self.pivot].isdisjoint(link.source)
            and self.untold[lang].isdisjoint(link.target)
        )

    def _change(self, lang: str, gone: list[Link], come: list[Link]) -> Change:
        reworded = any(self._reworded(lang, link) for link in gone + come)
        kind: Kind = "relinked"
        if gone and come and gone[0][:2] == come[0][:2]:
            kind = "edited" if reworded else "marked"
        elif reworded and not (gone and come):
            kind = "added" if come else "removed"
        for side, name in enumerate([self.pivot, lang]):
            old, new = ({key for link in links for key in link[:2][side]} for links in (gone, come))
            # A sentence that only leaves or enters a pair has another wording still to be shown.
            self.untold[name] -= old & new
            self.untold[name] -= {key for key in old if key not in self.sentences[1][name]}
            self.untold[name] -= {key for key in new if key not in self.sentences[0][name]}
        before = [edits.shown(self.before, self.pivot, lang, link) for link in gone]
        return Change(kind, before, [edits.shown(self.after, self.pivot, lang, n) for n in come])


def _notes(before: Part, after: Part, names: dict[str, str]) -> Iterator[str]:
    for old, new in names.items():
        if old != new:
            yield f"The {codes.name(old)} text is now labelled {codes.name(new)}."
    for name in sorted({*before.header, *after.header}):
        if (was := before.header.get(name, "")) != (now := after.header.get(name, "")):
            yield f"The {name} changed from “{was}” to “{now}”."
    for lang in sorted(before.texts.keys() & after.texts.keys()):
        yield from _text_notes(before.texts[lang], after.texts[lang], codes.name(lang))
    for lang in sorted(before.links.keys() & after.links.keys()):
        scores = {n[:2]: (n.attributes or {}).get("certainty") for n in before.links[lang]}
        if count := sum(
            link[:2] in scores and scores[link[:2]] != (link.attributes or {}).get("certainty")
            for link in after.links[lang]
        ):
            yield f"The certainty of {_counted(count, codes.name(lang) + ' link')} changed."
    for key in sorted({*before.alternatives, *after.alternatives}):
        kept, current = before.alternatives.get(key), after.alternatives.get(key)
        if kept != current:
            verb = "added" if kept is None else "removed" if current is None else "changed"
            yield f"The alternative {codes.name(key[0])} alignment “{key[1]}” was {verb}."


def _text_notes(old: Text, new: Text, language: str) -> Iterator[str]:
    for what, was, now in (
        ("annotation", old.markup, new.markup),
        ("details", old.attributes, new.attributes),
    ):
        if count := sum(
            was.get(key) != now.get(key) and old.sentences.get(key) == new.sentences.get(key)
            for key in {*was, *now}
        ):
            yield f"The {what} of {_counted(count, language + ' sentence')} changed."


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
