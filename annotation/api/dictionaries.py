"""Training dictionaries, and reading them."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from ninja import Field, Query, Router, Schema, Status
from ninja.errors import HttpError

from accounts.api import signed_in
from accounts.paging import Listing, Window
from accounts.viewer import viewer_of
from annotation import dictionaries, sources
from annotation.engine.folder import Entry
from annotation.engine.terms import Counted, Over
from annotation.models import Dictionary
from corpora.models import Corpus, Role
from corpora.sharing import audit
from jobs.api import FILE, Started
from jobs.downloads import send_file
from language import codes

router = Router(tags=["dictionaries"])


class Train(Schema):
    langs: str | list[str] = Field("", description="Needed where there are more than two.")
    over: Over = "words"
    pos: list[str] = Field([], description="Universal tags, such as NOUN. They imply lemmas.")


class Training(Started):
    dictionary: UUID


class DictionaryOut(Schema):
    id: UUID
    langs: list[str]
    over: Over
    pos: list[str]
    state: str = Field(description="The commit, or the selection's version, that it learned from.")
    ready: bool
    pairs: int | None
    created: datetime


class Weighted(Schema):
    word: str
    pos: str | None
    probability: float


class ExampleOut(Schema):
    source: str
    target: str
    source_spans: list[tuple[int, int]] = Field(description="Start and end, in characters.")
    target_spans: list[tuple[int, int]]


class Illustrated(Weighted):
    examples: list[ExampleOut]


class EntryOut(Schema):
    word: str
    pos: str | None
    seen: int
    translations: list[Weighted]


class FullEntry(Schema):
    word: str
    pos: str | None
    seen: int
    translations: list[Illustrated]
    synonyms: list[Weighted]


def train_on(
    request: HttpRequest, kind: str, owner: str, name: str, state: str, body: Train
) -> Status[dict[str, UUID | None]]:
    viewer = viewer_of(request)
    source = sources.load(viewer, kind, owner, name, state, Role.EDITOR)
    signed_in(request)
    counted = Counted.of(body.over, body.pos)
    dictionary = dictionaries.start(viewer, source, codes.parse_list(body.langs), counted)
    return Status(202, {"job": dictionary.job_id, "dictionary": dictionary.id})


def listed(
    request: HttpRequest, kind: str, owner: str, name: str, window: Window
) -> dict[str, Any]:
    viewer = viewer_of(request)
    resource = sources.load(viewer, kind, owner, name, None).resource
    return window.of(list(dictionaries.readable(viewer, resource)))


@router.post("/corpora/{owner}/{name}/dictionaries", response={202: Training})
def train_on_corpus(
    request: HttpRequest, owner: str, name: str, body: Train, commit: str = ""
) -> Status[dict[str, UUID | None]]:
    return train_on(request, Corpus.KIND, owner, name, commit, body)


@router.get("/corpora/{owner}/{name}/dictionaries", response=Listing[DictionaryOut])
def list_of_corpus(
    request: HttpRequest, owner: str, name: str, window: Query[Window]
) -> dict[str, Any]:
    return listed(request, Corpus.KIND, owner, name, window)


@router.delete("/dictionaries/{uuid:id}", response={204: None})
def delete_dictionary(request: HttpRequest, id: UUID) -> Status[None]:
    dictionaries.remove(dictionaries.load(viewer_of(request), id, Role.EDITOR)[0])
    return Status(204, None)


@router.get("/dictionaries/{uuid:id}/entries", response=Listing[EntryOut])
def list_entries(
    request: HttpRequest, id: UUID, window: Query[Window], q: str = "", backward: bool = False
) -> dict[str, Any]:
    """The words that start with `q`, commonest first. `backward` takes the other direction."""
    wanted = range(window.offset, window.offset + window.limit)
    count, items = _trained(request, id).folder.search(q, backward, wanted)
    return {"count": count, "items": items}


@router.get("/dictionaries/{uuid:id}/word", response=list[FullEntry])
def look_up(request: HttpRequest, id: UUID, word: str, backward: bool = False) -> list[Entry]:
    """An entry for each of the word's parts of speech, with example pairs and synonyms."""
    return _trained(request, id).folder.look_up(word, backward)


@router.get("/dictionaries/{uuid:id}/download", url_name="dictionary_download", openapi_extra=FILE)
def download_dictionary(
    request: HttpRequest,
    id: UUID,
    format: Literal["tsv", "tbx", "synonyms", "pharaoh"] = "tsv",
    backward: bool = False,
) -> HttpResponseBase:
    dictionary = _trained(request, id, Role.READER)
    path = dictionary.folder.download(format, backward)
    filename = f"{dictionary.resource.name}.{path.name}"
    for resource in dictionary.quoted.all():
        audit.record(viewer_of(request), resource, audit.Action.DOWNLOAD, filename)
    return send_file(request, path, filename)


def _trained(request: HttpRequest, id: UUID, needed: Role = Role.VISITOR) -> Dictionary:
    dictionary, _ = dictionaries.load(viewer_of(request), id, needed)
    if not dictionary.ready:
        raise HttpError(409, "The dictionary is not trained: see its job, or train it again.")
    return dictionary
