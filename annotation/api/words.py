"""Annotating a corpus, and reading its words."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema, Status

from accounts.api import signed_in
from accounts.paging import Listing, Window
from accounts.viewer import viewer_of
from annotation import annotating, annotators, pairs
from corpora import languages, versions
from corpora.index.paging import Rows
from corpora.index.rows import SIDES
from formats.model import Span
from jobs.api import Started
from language import codes

router = Router(tags=["annotation"])


class CoverageOut(Schema):
    lang: str
    sentences: int
    annotated: int
    annotators: list[str] = Field(description="Those that this server has for the language.")


class Annotate(Schema):
    langs: str | list[str] = Field("", description="By default, all.")
    annotator: str = annotators.BUILTIN
    replace: bool = Field(False, description="Also annotate sentences that have annotation.")


class SpanOut(Schema):
    start: int = Field(description="In characters of the text.")
    end: int
    attributes: dict[str, str]


class SideOut(Schema):
    text: str
    annotated: bool = Field(description="If not, the words have no attributes.")
    words: list[SpanOut]
    regions: list[SpanOut]


class WordsOut(Schema):
    id: str
    source: SideOut
    target: SideOut | None = None
    links: list[tuple[int, int]] = Field(description="Words from 0, by the newest dictionary.")


class Page(Window):
    limit: int = Field(100, ge=0, le=1000)


@router.get("/{owner}/{name}/annotation", response=Listing[CoverageOut])
def get_annotation(
    request: HttpRequest, owner: str, name: str, window: Query[Window], commit: str = ""
) -> dict[str, Any]:
    """How much of each language is annotated."""
    version = versions.load(viewer_of(request), owner, name, commit)
    return window.of(annotating.coverage(version.snapshot))


@router.post("/{owner}/{name}/annotation", response={202: Started})
def annotate(
    request: HttpRequest, owner: str, name: str, body: Annotate, commit: str = ""
) -> Status[dict[str, UUID]]:
    """Annotate the sentences that lack it, as one commit. `commit=mine` is your own version."""
    viewer = viewer_of(request)
    version = versions.load(viewer, owner, name, commit)
    signed_in(request)
    langs = codes.parse_list(body.langs)
    job = annotating.start(viewer, version, langs, body.annotator, body.replace)
    return Status(202, {"job": job.pk})


@router.get("/{owner}/{name}/words", response=Listing[WordsOut])
def list_words(
    request: HttpRequest,
    owner: str,
    name: str,
    window: Query[Page],
    langs: str = "",
    commit: str = "",
) -> dict[str, Any]:
    """The pairs in document order, with their words, regions and word links."""
    viewer = viewer_of(request)
    version = versions.load(viewer, owner, name, commit)
    chosen = languages.one_or_two(version.snapshot, codes.parse_list(langs))
    listing = window.of(Rows(version.snapshot.tables(chosen)))
    found = zip(listing["items"], pairs.of_rows(viewer, version, listing["items"]), strict=True)
    return listing | {"items": [{"id": row["id"], **_described(pair)} for row, pair in found]}


def _described(pair: pairs.Pair) -> dict[str, Any]:
    sides = zip(SIDES, pair.texts, pair.annotated, pair.annotations, strict=False)
    described = {
        side: {
            "text": text,
            "annotated": annotated,
            "words": list(map(Span._asdict, words)),
            "regions": list(map(Span._asdict, regions)),
        }
        for side, text, annotated, (words, regions) in sides
    }
    return {"links": pair.links, **described}
