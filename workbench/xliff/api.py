from uuid import UUID

from django.http import HttpRequest
from ninja import Field, File, Form, Router, Schema, Status, UploadedFile
from ninja.errors import HttpError

from accounts.api import signed_in
from accounts.viewer import viewer_of
from jobs.api import Started
from workbench import memories
from workbench.xliff import starting
from workbench.xliff.choices import Choices

router = Router(tags=["workbench"])


class Asked(Choices, Schema):
    corpus: list[str] = Field([], description="A memory, as `owner/name`. May be repeated.")
    selection: list[str] = []


@router.post("/xliff", response={202: Started})
def translate_xliff(
    request: HttpRequest, file: File[UploadedFile], asked: Form[Asked]
) -> Status[dict[str, UUID]]:
    """Fill an XLIFF file from memories and an engine. The job's download is the result."""
    signed_in(request)
    viewer = viewer_of(request)
    resources = memories.named(viewer, asked.corpus, asked.selection)
    job = starting.begin(viewer, file, resources, Choices(**asked.model_dump()))
    return Status(202, {"job": job.pk})


@router.post("/xliff/{id}/resume", response={202: Started})
def resume_xliff(request: HttpRequest, id: str) -> Status[dict[str, UUID]]:
    """Go on with a job that failed or was cancelled. Nothing is sent to the engine twice."""
    job = starting.load(viewer_of(request), id)
    if not starting.resume(job):
        raise HttpError(409, f"The job is {job.state}, and has nothing to go on with.")
    return Status(202, {"job": job.pk})
