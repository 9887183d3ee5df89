"""The plain data that every format maps to.

Languages are tags as `language.codes.parse` gives them, and text has been through
`language.text.clean`.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

# Keys are XML names, so that they can be stored as attributes.
Attributes = Mapping[str, str]


class Span(NamedTuple):
    """A stretch of a sentence, in characters: a word with its lemma and tags, or a region."""

    start: int
    end: int
    attributes: Attributes


class Annotation(NamedTuple):
    """Words are in order and never overlap. Regions have a `type`, and may nest or cross."""

    words: Sequence[Span]
    regions: Sequence[Span] = ()


@dataclass(slots=True)
class Unit:
    """One text in several languages, in the file's order. No text is empty.

    `meta` is about the whole unit: `tuid`, `created`, `changed` (ISO 8601), `creator`, `changer`,
    `note`, and `props` (a JSON list of type and value). `variants` holds the same for one language.
    """

    texts: dict[str, str]
    meta: Attributes | None = None
    variants: Mapping[str, Attributes] | None = None
    annotations: Mapping[str, Annotation] | None = None


@dataclass(slots=True)
class Sentence:
    """`meta` may hold `start` and `end`, the seconds during which a subtitle shows."""

    text: str
    starts_paragraph: bool = False
    meta: Attributes | None = None
    annotation: Annotation | None = None


class Link(NamedTuple):
    """The ids of sentences that translate each other. Either side may be empty."""

    source: tuple[str, ...]
    target: tuple[str, ...]
    attributes: Attributes | None = None


def make_links(
    fields: Iterable[tuple[tuple[str, ...], tuple[str, ...], Attributes | None]],
) -> list[Link]:
    """Several times quicker than calling `Link` for each, which counts when there are millions."""
    return list(map(partial(tuple.__new__, Link), fields))


@dataclass(frozen=True)
class File:
    """A local file. `name` is what people call it, and never reaches the file system."""

    name: str
    path: Path


@dataclass
class Memory:
    """Text that comes aligned. `units` is a stream: read it once, before the next item.

    `metadata` is what the file says of itself, such as `domain`, `provider` or `tool`.
    """

    name: str
    format: str
    source_lang: str
    units: Iterable[Unit]
    metadata: dict[str, str] = field(default_factory=dict)


@dataclass
class Document:
    """Text in one language. `sentences` is a stream: read it once, before the next item."""

    name: str
    format: str
    lang: str
    sentences: Iterable[Sentence]


@dataclass
class Bitext:
    """Two documents with the links between them. Ids are 1-based positions, as strings."""

    source: Document
    target: Document
    links: Sequence[Link]
