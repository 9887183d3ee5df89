"""What a part offers for translation, and how translations go into it. No Django."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from corpora.store import edits, pairs
from corpora.store.parts import Part
from formats.model import Attributes, Link, Sentence
from formats.xces import Text
from language import codes

# What is said of a translation's making, and no longer holds once it is replaced.
PROVENANCE = ("origin", "engine", "creator", "created", "changer", "changed")


class Slot(NamedTuple):
    source: str
    # What the part has in the target language, if anything.
    translation: str
    # False if that also translates other sentences, and so is for the link editor to change.
    free: bool


class Translation(NamedTuple):
    text: str
    meta: Attributes
    marks: Attributes | None = None


def source_of(part: Part, source: str, target: str) -> str | None:
    """The part's own tag for the language to translate from, if it can take `target` at all."""
    tags = sorted((tag for tag in part.texts if tag != target), key=lambda tag: tag != part.pivot)
    return None if target == part.pivot else codes.pick([source], tags)[0]


def slots(part: Part, source: str, target: str) -> dict[str, Slot]:
    """By anchor: the ids of the pivot's sentences, from which any further language is linked."""
    if (lang := source_of(part, source, target)) is None:
        return {}
    texts: dict[pairs.Ids, str]
    if lang == part.pivot:
        texts = {(key,): text for key, text in part.texts[lang].sentences.items()}
    else:
        linked = (link for link in part.links.get(lang, []) if link.source)
        texts = {link.source: part.texts[lang].joined(link.target) for link in linked}
    done = {key: link for link in part.links.get(target, []) if link.target for key in link.source}
    found = {}
    for anchor, text in texts.items():
        links = list({done[key].source: done[key] for key in anchor if key in done}.values())
        translation = " ".join(part.texts[target].joined(link.target) for link in links).strip()
        if text:
            free = [link.source for link in links] in ([], [anchor])
            found[" ".join(anchor)] = Slot(text, translation, free)
    return found


def unreachable(part: Part, source: str, target: str) -> int:
    """Source sentences that are not linked to the pivot, so that no translation can be."""
    lang = source_of(part, source, target)
    if lang is None or lang == part.pivot:
        return 0
    linked = {
        key
        for link in pairs.links_between(part, part.pivot, lang)
        if link.source
        for key in link.target
    }
    return sum(bool(text) for key, text in part.texts[lang].sentences.items() if key not in linked)


def put(part: Part, target: str, translations: Mapping[str, Translation]) -> None:
    """Give free slots these translations, by anchor. Sentences that are there keep their ids."""
    text = part.texts.get(target, Text())
    links = list(part.links.get(target, []))
    places = {" ".join(link.source): at for at, link in enumerate(links) if link.target}
    new = []
    for anchor, (words, meta, marks) in translations.items():
        if anchor in places:
            link = links[places[anchor]]
            _replace(text, link.target, words, meta)
            # Ratings and labels were of the old words, but a ban may be about the source.
            bans = {k: v for k, v in (link.attributes or {}).items() if k.startswith("banned")}
            links[places[anchor]] = link._replace(attributes={**bans, **(marks or {})} or None)
        else:
            ids = tuple(anchor.split())
            key = _free_id(text, ids[0])
            text[key] = Sentence(words, ids[0] in part.texts[part.pivot].paragraph_starts, meta)
            new.append(Link(ids, (key,), marks))
    part.links[target] = _merged(part, links, new)
    part.texts[target] = _in_order(text, part.links[target], {link.target[0] for link in new})


def _replace(text: Text, ids: pairs.Ids, words: str, meta: Attributes) -> None:
    edits.rewrite(text, ids, words)
    for key in ids:
        kept = {k: v for k, v in text.attributes.get(key, {}).items() if k not in PROVENANCE}
        text.attributes[key] = {**kept, **meta}


def _free_id(text: Text, wanted: str) -> str:
    """As in a memory, a translation has the id of its source where it can."""
    key, count = wanted, 1
    while key in text.sentences:
        key = f"{wanted}-{(count := count + 1)}"
    return key


def _merged(part: Part, links: list[Link], new: list[Link]) -> list[Link]:
    """The new links take the place of null links, and the old ones keep their order."""
    order = {key: at for at, key in enumerate(part.texts[part.pivot].sentences)}
    taken = {key for link in new for key in link.source}
    waiting = sorted(new, key=lambda link: -order[link.source[0]])
    merged = []
    for link in _loosened(links, taken):
        while waiting and link.source and order[waiting[-1].source[0]] < order[link.source[0]]:
            merged.append(waiting.pop())
        merged.append(link)
    return merged + waiting[::-1]


def _loosened(links: list[Link], taken: set[str]) -> Iterator[Link]:
    """A null link that loses a sentence falls apart, so that new links can come in between."""
    for link in links:
        if taken.isdisjoint(link.source):
            yield link
        else:
            yield from (link._replace(source=(key,)) for key in link.source if key not in taken)


def _in_order(text: Text, links: list[Link], new: set[str]) -> Text:
    """Each new sentence comes after the old one whose link is before its own."""
    after: dict[str | None, list[str]] = {None: []}
    last = None
    for key in (key for link in links for key in link.target):
        if key in new:
            after.setdefault(last, []).append(key)
        else:
            last = key
    old = (key for key in text.sentences if key not in new)
    keys = after[None] + [key for first in old for key in (first, *after.get(first, ()))]
    return replace(text, sentences={key: text.sentences[key] for key in keys})
