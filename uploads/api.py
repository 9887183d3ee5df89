from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Field, File, Form, Query, Router, Schema, Status, UploadedFile
from ninja.errors import HttpError

from accounts.api import signed_in
from accounts.paging import Listing, Window
from accounts.viewer import viewer_of
from corpora import permissions, versions
from corpora.models import Corpus, Role
from jobs.access import job_to_see
from jobs.api import Started
from jobs.models import State
from uploads import decisions, listing, staging, starting
from uploads.models import Upload
from uploads.parameters import Parameters

router = Router(tags=["uploads"])


class OriginalOut(Schema):
    name: str
    size: int
    sha256: str


class UploadOut(Schema):
    number: int
    files: list[OriginalOut] = Field(validation_alias="originals")
    size: int = Field(description="Pairs, or sentences where there is no pair.")


class DocumentPair(Schema):
    source: str
    target: str
    confidence: float
    reason: str


class Pairing(Schema):
    pairs: list[DocumentPair]
    leftovers: list[str] = Field(description="Kept as documents in one language.")


class Preview(Schema):
    pairs: dict[str, int]
    sentences: dict[str, int]
    skipped: int
    repaired: int
    langs: list[str]
    sample: list[list[str]] = Field(description="Random units, with a text for each of `langs`.")
    bad_files: list[str] = Field(description="Left out if the upload is accepted.")
    pairing: Pairing | None = Field(None, description="Where documents had to be paired.")


@router.post("/corpora/{owner}/{name}/uploads", response={202: Started})
def upload_files(
    request: HttpRequest,
    owner: str,
    name: str,
    parameters: Form[Parameters],
    file: File[list[UploadedFile] | None] = None,
    mapping: File[UploadedFile | None] = None,
) -> Status[dict[str, UUID | None]]:
    """In place of `file`, `transfer` may name files that were sent with tus to `/api/transfers`."""
    corpus = _editable(request, owner, name)
    files = staging.arrived(signed_in(request), file or [], request.POST.getlist("transfer"))
    if not files:
        raise HttpError(422, "file: Field required")
    if mapping:
        parameters.mapping_text = decisions.mapping_text(mapping)
    return Status(
        202, {"job": starting.begin(viewer_of(request), files, parameters, corpus).job_id}
    )


@router.get("/corpora/{owner}/{name}/uploads", response=Listing[UploadOut])
def list_uploads(
    request: HttpRequest, owner: str, name: str, window: Query[Window], commit: str = ""
) -> dict[str, Any]:
    """The uploads that the corpus holds, newest first."""
    return window.of(listing.held(versions.load(viewer_of(request), owner, name, commit)))


@router.post("/corpora/{owner}/{name}/uploads/{int:number}/conversions", response={202: Started})
def convert_again(
    request: HttpRequest, owner: str, name: str, number: int, parameters: Parameters
) -> Status[dict[str, UUID]]:
    """Read an upload's originals with other parameters. The result replaces its documents."""
    upload = get_object_or_404(_editable(request, owner, name).uploads, number=number)
    return Status(202, {"job": starting.convert(viewer_of(request), upload, parameters).pk})


@router.get("/jobs/{id}/review", response=Preview)
def get_review(request: HttpRequest, id: str) -> dict[str, Any]:
    """What an upload in the state `review` would add."""
    upload = _in_review(request, id)
    return upload.job.result if upload.job else {}


@router.post("/jobs/{id}/approve", response={202: Started})
def approve(request: HttpRequest, id: str) -> Status[dict[str, UUID | None]]:
    """Commit an upload that is in the state `review`. To discard it, cancel its job."""
    upload = _in_review(request, id)
    starting.accept(upload)
    return Status(202, {"job": upload.job_id})


@router.post("/jobs/{id}/review", response={202: Started})
def review_again(request: HttpRequest, id: str, parameters: Parameters) -> Status[dict[str, UUID]]:
    """Read the files of an upload that failed, or is in review, with other parameters."""
    job = starting.convert(viewer_of(request), _of_job(request, id), parameters)
    return Status(202, {"job": job.pk})


def _editable(request: HttpRequest, owner: str, name: str) -> Corpus:
    corpus = permissions.load(viewer_of(request), Corpus, owner, name)
    signed_in(request)
    permissions.require(viewer_of(request), corpus, Role.EDITOR)
    return corpus


def _of_job(request: HttpRequest, id: str) -> Upload:
    if upload := Upload.objects.filter(job=job_to_see(viewer_of(request), id)).first():
        return upload
    raise Http404


def _in_review(request: HttpRequest, id: str) -> Upload:
    upload = _of_job(request, id)
    if upload.job and upload.job.state != State.REVIEW:
        raise HttpError(409, f"The job is {upload.job.state}, not in review.")
    return upload
