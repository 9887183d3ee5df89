"""Starting, resuming and cancelling jobs."""

import logging
import secrets
from collections.abc import Mapping
from typing import Any

import django_rq
from django.conf import settings
from django.db import transaction
from django.utils import timezone
from redis import RedisError

from accounts.viewer import Viewer
from jobs import kinds
from jobs.models import Job, State
from language.errors import BadInput

logger = logging.getLogger(__name__)


class TooManyJobs(BadInput):
    pass


def start(
    kind: str | kinds.JobKind, viewer: Viewer, params: Mapping[str, Any], subject: str = ""
) -> Job:
    """Record a job and queue it on commit. `subject` follows the kind's title on pages."""
    check_room(viewer)
    job = Job.objects.create(
        kind=kinds.KINDS[kind if isinstance(kind, str) else kind.name].name,
        subject=subject[:200],
        user=viewer.user,
        links=list(viewer.links),
        params=dict(params),
    )
    transaction.on_commit(lambda: send(job))
    return job


def check_room(viewer: Viewer) -> None:
    """Everybody without an account shares one allowance."""
    active = Job.objects.filter(user=viewer.user, state__in=[State.QUEUED, State.RUNNING])
    if 0 < settings.MAX_ACTIVE_JOBS <= active.count():
        raise TooManyJobs(
            f"too many jobs are under way: the limit is {settings.MAX_ACTIVE_JOBS:,} a person"
            " (CORPUSHUB_MAX_ACTIVE_JOBS); wait for one to end"
        )


def resume(job: Job, params: Mapping[str, Any] | None = None) -> bool:
    """Run a job that waits for review again, with `params` added. False if it no longer waits."""
    resumed = Job.objects.filter(pk=job.pk, state=State.REVIEW).update(
        state=State.QUEUED,
        params=job.params | dict(params or {}),
        attempts=0,
        progress=0,
        message="",
    )
    job.refresh_from_db()
    if resumed:
        transaction.on_commit(lambda: send(job))
    return bool(resumed)


def cancel(job: Job) -> None:
    """A job that waits ends now, and one that runs at its next report of progress."""
    row = Job.objects.filter(pk=job.pk)
    row.filter(state__in=[State.QUEUED, State.RUNNING, State.REVIEW]).update(cancel_requested=True)
    end(job, State.CANCELLED, "", only={"state__in": [State.QUEUED, State.REVIEW]})
    job.refresh_from_db()


def end(job: Job, state: State, message: str, only: Mapping[str, Any], **fields: Any) -> None:
    """End a job as failed or cancelled, if its row still matches `only`."""
    with transaction.atomic():
        ended = Job.objects.filter(pk=job.pk, **only).update(
            state=state, message=message, finished=timezone.now(), lease="", file="", **fields
        )
        if not ended:
            return
        job.refresh_from_db()
        job.path.unlink(missing_ok=True)
        if on_end := kinds.of(job).on_end:
            try:
                with transaction.atomic():
                    on_end(job)
            except Exception:
                logger.exception("Could not clean up after job %s", job.pk)


def send(job: Job) -> None:
    """Put the job's id on its queue. Where that fails, `recovery.refill` sends it later."""
    try:
        django_rq.get_queue(kinds.of(job).queue).enqueue_call(
            "jobs.runner.run",
            args=(str(job.pk),),
            job_id=f"{job.pk}_{secrets.token_hex(4)}",
            timeout=-1,
            result_ttl=0,
            failure_ttl=3600,
        )
    except RedisError as error:
        logger.warning("Job %s waits until the queue is back: %s", job.pk, error)
