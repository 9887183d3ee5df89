from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.http import HttpRequest
from ninja import File, Form, Query, Router, Status, UploadedFile
from ninja.errors import HttpError

from accounts.api import signed_in
from accounts.paging import Listing, Window
from accounts.viewer import viewer_of
from corpora import creating, permissions, versions
from corpora.models import Role
from corpora.sharing import metadata
from corpora.sharing.api import add_routes, managed
from jobs.api import Started
from jobs.models import Job
from language import codes
from selections import access, counting, exporting, pinning, saving, schemas, texts
from selections.exports.options import Options
from selections.models import Selection
from selections.schemas import FunnelOut, SelectionOut

router = Router(tags=["selections"])
of_corpora = Router(tags=["corpora"])
Json = dict[str, Any]


@contextmanager
def _statuses() -> Iterator[None]:
    try:
        yield
    except pinning.Missing as error:
        raise HttpError(404, str(error)) from None
    except (creating.NameTaken, saving.Overtaken) as error:
        raise HttpError(409, str(error)) from None


@router.post("", response={201: SelectionOut})
def create_selection(request: HttpRequest, body: schemas.NewSelection) -> Status[Json]:
    """Each source is pinned to the state that it has now, unless the recipe names another."""
    fields = body.model_dump(include={"name", "visibility", "description"})
    selection, viewer = Selection(owner=signed_in(request), **fields), viewer_of(request)
    with _statuses():
        version = saving.save(viewer, selection, pinning.pin(viewer, body.recipe()))
    return Status(201, schemas.selection_out(version))


@router.get("", response=Listing[schemas.Listed])
def list_selections(request: HttpRequest, window: Query[Window], q: str = "") -> Json:
    return window.of(access.search(viewer_of(request), q))


@router.post("/preview", response={200: FunnelOut, 202: Started})
def preview(request: HttpRequest, body: schemas.RecipeIn) -> Status[Json]:
    """The exact funnel. If that would take long, a job starts: ask again when it is done."""
    viewer = viewer_of(request)
    with _statuses():
        plan = pinning.pin(viewer, body.recipe())
    found = counting.funnel(viewer, plan, page=False, again=True)
    if isinstance(found, Job):
        return Status(202, {"job": found.pk})
    return Status(200, schemas.funnel_out(found))


@router.post("/texts", response={201: schemas.TextOut})
def upload_text(
    request: HttpRequest, file: File[UploadedFile], langs: Form[str] = ""
) -> Status[Json]:
    """A test set or a sample of your own text, for use in a step."""
    signed_in(request)
    digest, lines = texts.store(file, codes.parse_list(langs))
    return Status(201, {"text": digest, "lines": lines})


@router.get("/{owner}/{name}", response=SelectionOut)
def get_selection(request: HttpRequest, owner: str, name: str, version: int | None = None) -> Json:
    return schemas.selection_out(access.load(viewer_of(request), owner, name, version))


@router.put("/{owner}/{name}", response=SelectionOut)
def save_version(request: HttpRequest, owner: str, name: str, body: schemas.NewVersion) -> Json:
    """Save another recipe as the next version."""
    viewer = viewer_of(request)
    selection = permissions.load(viewer, Selection, owner, name, Role.EDITOR)
    with _statuses():
        plan = pinning.pin(viewer, body.recipe(), selection.newest().plan)
        version = saving.save(viewer, selection, plan, body.message, body.base)
    return schemas.selection_out(version)


@router.patch("/{owner}/{name}", response=schemas.Listed)
def change_selection(
    request: HttpRequest, owner: str, name: str, body: schemas.Changes
) -> Selection:
    selection = managed(request, Selection, owner, name)
    with _statuses():
        metadata.change(viewer_of(request), selection, body.dict(exclude_none=True))
    return selection


@router.post("/{owner}/{name}/exports", response={202: Started})
def export_selection(
    request: HttpRequest, owner: str, name: str, body: schemas.SelectionExport
) -> Status[Json]:
    """`format`: `moses`, `tsv`, `tmx`, `xliff`, `xlsx`, `jsonl`, `parquet` or `xces`."""
    viewer = viewer_of(request)
    version = access.load(viewer, owner, name, body.version, Role.READER)
    return Status(202, {"job": exporting.of_selection(viewer, version, _options(body)).pk})


@of_corpora.post("/{owner}/{name}/exports", response={202: Started})
def export_corpus(
    request: HttpRequest, owner: str, name: str, body: schemas.CorpusExport
) -> Status[Json]:
    """In the formats of a selection. `xces` holds the whole repository, in every language."""
    viewer = viewer_of(request)
    version = versions.load(viewer, owner, name, body.commit, Role.READER)
    job = exporting.of_corpus(viewer, version, codes.parse_list(body.langs), _options(body))
    return Status(202, {"job": job.pk})


def _options(body: Options) -> Options:
    return Options(**body.model_dump(include=set(Options.model_fields)))


add_routes(router, Selection)
