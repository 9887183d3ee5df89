"""Loads a job for somebody. Its kind decides who may see and cancel it."""

from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import Http404

from accounts.viewer import Viewer
from jobs import kinds
from jobs.models import Job


def job_to_see(viewer: Viewer, job_id: UUID | str) -> Job:
    try:
        job = Job.objects.select_related("user").get(pk=UUID(str(job_id)))
    except (ValueError, Job.DoesNotExist):
        raise Http404 from None
    if not kinds.of(job).may_see(viewer, job):
        raise Http404
    return job


def job_to_cancel(viewer: Viewer, job_id: UUID | str) -> Job:
    job = job_to_see(viewer, job_id)
    if not kinds.of(job).may_cancel(viewer, job):
        raise PermissionDenied("You may not cancel this job.")
    return job
