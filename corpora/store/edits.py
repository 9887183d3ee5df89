"""Changes to one pair of a part: its text, its marks, or its being there."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from corpora.store import pairs, wording
from corpora.store.pairs import PairId
from corpora.store.parts import Part
from formats.model import Attributes, Link
from formats.xces import Text

LABELS = {
    "wrong-language": "Wrong language",
    "misaligned": "Misaligned",
    "machine-translated": "Machine-translated",
    "translation-error": "Translation error",
    "free-translation": "Free translation",
}
MARKS = ("approved", "rating", "banned", "label")
# None takes a mark away.
NewMarks = Mapping[str, str | None]


class Pair(NamedTuple):
    """A pair as people see it. A sentence on its own has no target."""

    id: PairId
    source: str
    target: str
    marks: Attributes

    def record(self) -> dict[str, object]:
        """As plain data, for JSON."""
        langs = {"source_lang": self.id.source_lang, "target_lang": self.id.target_lang}
        return self._asdict() | langs | {"id": str(self.id)}


def find(part: Part, pair: PairId) -> Link | None:
    if not pair.target_lang:
        alone = part.texts.get(pair.source_lang, Text()).sentences.get(pair.source)
        return Link((pair.source,), ()) if alone and not pair.target else None
    if pair.source_lang == pair.target_lang:
        return None
    links = pairs.pairs_between(part, pair.source_lang, pair.target_lang)
    wanted = pair.source, pair.target
    return next((link for link in links if (link.source[0], link.target[0]) == wanted), None)


def shown(part: Part, source_lang: str, target_lang: str, link: Link) -> Pair:
    firsts = (next(iter(ids), "") for ids in (link.source, link.target))
    return Pair(
        PairId(part.key, source_lang, target_lang, *firsts),
        part.texts[source_lang].joined(link.source),
        part.texts[target_lang].joined(link.target) if link.target else "",
        marks_of(link),
    )


def marks_of(link: Link) -> dict[str, str]:
    return {name: value for name, value in (link.attributes or {}).items() if name in MARKS}


def rewrite(text: Text, ids: pairs.Ids, new: str) -> None:
    """Every sentence keeps its id, so the links of other languages stay valid."""
    pieces = wording.spread([text.sentences[key] for key in ids], new)
    for key, piece in zip(ids, pieces, strict=True):
        text.rewrite(key, piece)


def mark(part: Part, pair: PairId, link: Link, marks: NewMarks) -> None:
    lang, suffix = _translation(part, pair), ""
    if part.pivot in (pair.source_lang, pair.target_lang):
        stored = link[:2] if pair.source_lang == part.pivot else (link.target, link.source)
        place = [other[:2] for other in part.links[lang]].index(stored)
    else:
        lang, suffix = pairs.derived_attribute("", pair.source_lang, pair.target_lang)
        group = _pivot_group(part, pair, link)
        place = next(n for n, other in enumerate(part.links[lang]) if group & set(other.source))
    holder = part.links[lang][place]
    given = {**(holder.attributes or {}), **{name + suffix: marks[name] for name in marks}}
    kept = {name: value for name, value in given.items() if value is not None}
    part.links[lang][place] = holder._replace(attributes=kept or None)


def remove(part: Part, pair: PairId, link: Link) -> None:
    """The translation goes. So does its source, unless that has other translations."""
    lang = _translation(part, pair)
    ids = set(link.source if lang == pair.source_lang else link.target)
    if lang == part.pivot:
        if sum(any(ids & set(n.source) for n in links) for links in part.links.values()) > 1:
            # As an empty sentence it still ties its translations to each other.
            part.texts[lang].rewrite(pair.source, "")
        else:
            _drop(part, lang, ids)
        return
    touched = [other for other in part.links.get(lang, []) if ids & set(other.target)]
    _drop(part, lang, ids)
    if pair.target_lang:
        sources = {key for other in touched for key in other.source}
        part.links[lang] = [n for n in part.links[lang] if n.target or not sources & set(n.source)]
        used = {key for links in part.links.values() for n in links if n.target for key in n.source}
        _drop(part, part.pivot, sources - used)
    if not part.texts[lang].sentences:
        del part.texts[lang]
        part.links.pop(lang, None)
        part.alternatives = {key: v for key, v in part.alternatives.items() if key[0] != lang}


def is_empty(part: Part) -> bool:
    return not any(any(text.sentences.values()) for text in part.texts.values())


def restricted(
    links: Iterable[Link], sources: Collection[str], targets: Collection[str]
) -> list[Link]:
    """`links` without the sentences that are not among these."""
    narrowed = (
        Link(
            tuple(key for key in source if key in sources),
            tuple(key for key in target if key in targets),
            attributes,
        )
        for source, target, attributes in links
    )
    return [link for link in narrowed if link.source or link.target]


def _translation(part: Part, pair: PairId) -> str:
    return pair.source_lang if pair.target_lang in ("", part.pivot) else pair.target_lang


def _pivot_group(part: Part, pair: PairId, link: Link) -> set[str]:
    """The pivot sentences through which a pair is derived."""
    sides = part.links[pair.source_lang], part.links[pair.target_lang]
    group = {key for other in sides[0] if link.source[0] in other.target for key in other.source}
    several = [set(other.source) for side in sides for other in side if len(other.source) > 1]
    while more := [ids for ids in several if ids & group and ids - group]:
        group.update(*more)
    return group


def _drop(part: Part, lang: str, ids: set[str]) -> None:
    text, opens_paragraph = part.texts[lang], False
    for key in list(text.sentences):
        if key in ids:
            opens_paragraph |= key in text.paragraph_starts
            del text[key]
        elif opens_paragraph:
            text.paragraph_starts.add(key)
            opens_paragraph = False
    sources = part.texts[part.pivot].sentences
    for other, links in part.links.items():
        if lang in (other, part.pivot):
            part.links[other] = restricted(links, sources, part.texts[other].sentences)
    for (other, name), links in part.alternatives.items():
        part.alternatives[other, name] = restricted(links, sources, part.texts[other].sentences)
