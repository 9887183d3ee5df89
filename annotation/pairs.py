"""Some rows of a corpus with their words, and the links that its best dictionary gives them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from accounts.viewer import Viewer
from annotation import dictionaries
from annotation.engine import stored, tokens
from annotation.engine.linking import Links
from annotation.models import Dictionary
from corpora.index.paging import Row
from corpora.index.rows import SIDES
from corpora.versions import Version
from formats.model import Annotation
from language import codes


@dataclass
class Pair:
    """A sentence on its own has one side. One that is not annotated has bare words."""

    texts: list[str]
    annotations: list[Annotation]
    annotated: list[bool]
    links: Links = field(default_factory=list)


def linker(
    viewer: Viewer, version: Version, langs: Sequence[str]
) -> tuple[Dictionary, bool] | None:
    """The newest dictionary in these languages, and whether it runs the other way."""
    found = (
        (dictionary, backward)
        for dictionary in dictionaries.readable(viewer, version.corpus)
        for backward in (False, True)
        if dictionary.ready
        and [*map(codes.primary, dictionary.folder.direction(backward))]
        == [*map(codes.primary, langs)]
    )
    return next(found, None)


def of_rows(viewer: Viewer, version: Version, rows: Sequence[Row]) -> list[Pair]:
    pairs = []
    for row, found in zip(rows, stored.of_rows(version.snapshot, rows), strict=True):
        texts = [row[side] for side in SIDES if row[f"{side}_lang"]]
        filled = [own or tokens.annotate(text) for text, own in zip(texts, found, strict=False)]
        pairs.append(Pair(texts, filled, [own is not None for own in found[: len(texts)]]))
    if rows and (chosen := linker(viewer, version, [rows[0][f"{side}_lang"] for side in SIDES])):
        dictionary, backward = chosen
        terms = [
            list(map(dictionary.counted.terms, pair.texts, pair.annotations)) for pair in pairs
        ]
        for pair, links in zip(pairs, dictionary.folder.links(terms, backward), strict=True):
            pair.links = links
    return pairs
