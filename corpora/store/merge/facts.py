"""A part, taken apart into the smallest things that can change on their own."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, Literal, NamedTuple

from corpora.store import edits
from corpora.store.edits import Pair
from corpora.store.pairs import Ids
from corpora.store.parts import Part
from formats.model import Link

LinkKey = tuple[Ids, Ids]


class Fact(NamedTuple):
    """Asks for a sentence's text, the links that a sentence is in, or one attribute of a link.

    For all but a text, `lang` is the language that the links lead to.
    """

    kind: Literal["text", "source", "target", "attribute"]
    lang: str
    name: str
    link: LinkKey = ((), ())


class Facts:
    def __init__(self, part: Part) -> None:
        self.part = part
        self.values: dict[Fact, Any] = {}
        self.links = {(lang, n[:2]): n for lang, links in part.links.items() for n in links}
        for lang, text in part.texts.items():
            self.values.update((Fact("text", lang, key), v) for key, v in text.sentences.items())
        for (lang, key), link in self.links.items():
            for fact in memberships(lang, key):
                self.values[fact] = (*self.values.get(fact, ()), key)
            for name, value in (link.attributes or {}).items():
                self.values[Fact("attribute", lang, name, key)] = value

    def pairs(self, facts: list[Fact]) -> list[Pair]:
        """The pairs that show these facts."""
        part = self.part
        langs = {fact.lang for fact in facts} - {part.pivot}
        links: set[tuple[str, LinkKey]] = set()
        alone = []
        for fact in facts:
            found = list(self._links_with(fact, langs))
            links.update(found)
            if not found and fact.kind == "text" and self.values.get(fact):
                alone.append(edits.shown(part, fact.lang, "", Link((fact.name,), ())))
        shown = []
        for lang, key in sorted(links, key=self._places.__getitem__):
            link = self.links[lang, key]
            # The marks of a pair that is derived through this link can conflict too.
            asked = (n.name for n in facts if n.link == key and n.name in (link.attributes or ()))
            marks = {name.partition(".")[0]: (link.attributes or {})[name] for name in asked}
            link = link._replace(attributes={**(link.attributes or {}), **marks})
            shown.append(edits.shown(part, part.pivot, lang, link))
        return shown + alone

    def _links_with(self, fact: Fact, langs: Iterable[str]) -> Iterator[tuple[str, LinkKey]]:
        if fact.kind == "attribute":
            if (fact.lang, fact.link) in self.links:
                yield fact.lang, fact.link
            return
        if fact.kind != "text":
            asked = [fact]
        elif fact.lang != self.part.pivot:
            asked = [fact._replace(kind="target")]
        else:
            asked = [Fact("source", lang, fact.name) for lang in langs or [*self.part.links][:1]]
        yield from ((one.lang, key) for one in asked for key in self.values.get(one, ()))

    @cached_property
    def _places(self) -> dict[tuple[str, LinkKey], int]:
        return {key: place for place, key in enumerate(self.links)}


def memberships(lang: str, link: LinkKey) -> list[Fact]:
    sources = [Fact("source", lang, key) for key in link[0]]
    return sources + [Fact("target", lang, key) for key in link[1]]


def texts(pivot: str, lang: str, link: LinkKey) -> list[Fact]:
    sources = [Fact("text", pivot, key) for key in link[0]]
    return sources + [Fact("text", lang, key) for key in link[1]]
