from typing import Any
from uuid import UUID

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from ninja import Field, Router, Schema
from ninja.errors import HttpError

from accounts.viewer import viewer_of
from jobs import queue
from jobs.access import job_to_cancel, job_to_see
from jobs.downloads import send_file
from jobs.models import Job, State
from jobs.signals import downloaded

router = Router(tags=["jobs"])


class Started(Schema):
    """What a route that starts a job answers, with status 202."""

    job: UUID


class JobOut(Schema):
    id: UUID
    state: State
    progress: float = Field(description="From 0 to 1.")
    message: str
    warnings: list[str]
    log: str
    download: str | None = Field(description="The path of the file that the job made.")


@router.get("/{id}", response=JobOut, url_name="job")
def get_job(request: HttpRequest, id: str) -> Job:
    return job_to_see(viewer_of(request), id)


@router.post("/{id}/cancel", response=JobOut, url_name="job_cancel")
def cancel_job(request: HttpRequest, id: str) -> Job:
    """A running job stops at its next step: ask for its state to see when."""
    job = job_to_cancel(viewer_of(request), id)
    queue.cancel(job)
    if job.state in (State.DONE, State.FAILED):
        raise HttpError(409, f"The job has already ended as {job.state}.")
    return job


FILE: dict[str, Any] = {"responses": {200: {"content": {"application/octet-stream": {}}}}}


@router.get("/{id}/download", url_name="job_download", openapi_extra=FILE)
def download(request: HttpRequest, id: str) -> HttpResponseBase:
    """The file that the job made. Takes a `Range` header."""
    job = job_to_see(viewer_of(request), id)
    if not job.download:
        raise HttpError(404, "The job has no download: it is not done, or its file has expired.")
    try:
        response = send_file(request, job.path, job.file)
    except FileNotFoundError:
        raise HttpError(404, "The job's file is gone. Export it again.") from None
    downloaded.send(Job, job=job, viewer=viewer_of(request))
    return response
