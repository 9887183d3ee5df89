"""Runs one job and records how it ended. This is the only function that the queue names."""

import json
import logging
import shutil
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import connection
from django.db.models import F
from django.http import Http404
from django.utils import timezone
from django.utils.module_loading import import_string

from jobs import failures, kinds, lease, notices, queue
from jobs.models import Job, State
from jobs.running import Cancelled, NeedsReview, Running, storable
from language.errors import BadInput

logger = logging.getLogger(__name__)

NO_ACCESS = "What this job works on is gone, or you no longer have access to it."


class Interrupted(SystemExit):
    """The worker was told to stop. The job goes back to the queue, at no cost to its attempts."""


def run(job_id: str) -> None:
    with lease.held(job_id) as mine:
        now = timezone.now()
        # An id can be on the queue twice. Only one worker's update finds the row queued.
        claimed = Job.objects.filter(pk=job_id, state=State.QUEUED).update(
            state=State.RUNNING, lease=mine, attempts=F("attempts") + 1, started=now, heartbeat=now
        )
        if claimed and (job := Job.objects.filter(pk=job_id, lease=mine).first()):
            _attempt(Running(job))
            notices.tell(job_id)


def _attempt(running: Running) -> None:
    job = running.job
    mine = Job.objects.filter(pk=job.pk, lease=job.lease)
    try:
        if job.cancel_requested:
            raise Cancelled
        import_string(kinds.of(job).run)(running)
        job.progress = 1
        mine.update(state=State.DONE, finished=timezone.now(), **_outcome(running))
    except NeedsReview:
        if not mine.filter(cancel_requested=False).update(state=State.REVIEW, **_outcome(running)):
            _end(running, State.CANCELLED, "")
    except Cancelled:
        _end(running, State.CANCELLED, "")
    except Interrupted:
        _reconnect()
        mine.update(
            state=State.QUEUED, lease="", attempts=F("attempts") - 1, progress=0, message=""
        )
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # A panic in Polars is not an `Exception`.
        _reconnect()
        # On a full disk, this may be the room that the database needs to record the end.
        shutil.rmtree(running.scratch, ignore_errors=True)
        if not mine.exists():
            # What it worked on was erased under it, along with its row.
            logger.info("Job %s stopped, since it is no longer ours: %r", job.pk, error)
        elif failures.may_pass(error) and job.attempts < failures.MOST_ATTEMPTS:
            logger.warning("Job %s will start again: %r", job.pk, error)
            mine.update(state=State.QUEUED, lease="", progress=0, message=failures.INTERRUPTED)
        else:
            _end(running, State.FAILED, _explain(job, error))


def _outcome(running: Running) -> dict[str, Any]:
    return running.record() | {
        "lease": "",
        "result": running.result,
        "file": running.job.file,
        "message": storable(running.message),
    }


def _end(running: Running, state: State, message: str) -> None:
    fields = running.record()
    try:
        fields["result"] = json.loads(json.dumps(running.result, allow_nan=False))
    except (TypeError, ValueError):
        logger.warning("The result of job %s is not JSON", running.job.pk)
    queue.end(running.job, state, storable(message), {"lease": running.job.lease}, **fields)


def _explain(job: Job, error: BaseException) -> str:
    if isinstance(error, BadInput):
        return str(error)
    if isinstance(error, Http404 | PermissionDenied):
        return NO_ACCESS
    logger.error("Job %s (%s) crashed", job.pk, job.kind, exc_info=error)
    return failures.DISK_FULL if failures.disk_is_full(error) else failures.CRASH


def _reconnect() -> None:
    """The job may have stopped in the middle of a query."""
    if not connection.in_atomic_block:
        connection.close()
