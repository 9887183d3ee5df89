"""Gives a document that is cut into parts already one more language."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from corpora.store.parts import Part
from formats.model import Link
from formats.xces import Text


def attached(parts: Sequence[Part], lang: str, text: Text, links: Iterable[Link]) -> list[Part]:
    """Each link goes, with its sentences of `text`, to the part of its first pivot sentence.

    No link leaves its part, so pivot sentences beyond the part's end get a null link.
    """
    homes = {key: n for n, part in enumerate(parts) for key in part.texts[part.pivot].sentences}
    shares: list[tuple[Text, list[Link]]] = [(Text(), []) for _ in parts]
    home = 0
    for link in links:
        runs = [(n, tuple(keys)) for n, keys in groupby(link.source, homes.__getitem__)]
        home, source = runs[0] if runs else (home, ())
        for key in link.target:
            shares[home][0][key] = text[key]
        shares[home][1].append(link._replace(source=source))
        for home, source in runs[1:]:
            shares[home][1].append(Link(source, ()))
    return [
        replace(part, texts=part.texts | {lang: own}, links=part.links | {lang: found})
        for part, (own, found) in zip(parts, shares, strict=True)
    ]


def end_to_end(parts: Iterable[Part], lang: str) -> Text:
    """A document's whole text in one language."""
    whole = Text()
    for text in (part.texts[lang] for part in parts):
        whole.sentences |= text.sentences
        whole.attributes |= text.attributes
        whole.markup |= text.markup
        whole.paragraph_starts |= text.paragraph_starts
    return whole


def weight(sentence: str) -> int:
    """About the bytes that a sentence takes while it waits to be aligned."""
    return len(sentence) + 200
