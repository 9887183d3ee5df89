"""Puts right what a crash leaves behind, and clears old files. Safe to run anywhere at any time."""

import itertools
import logging
import shutil
import time
from contextlib import suppress
from datetime import timedelta

import django_rq
from django.conf import settings
from django.db import connection
from django.utils import timezone
from redis import RedisError

from jobs import failures, kinds, lease, queue
from jobs.models import Job, State

logger = logging.getLogger(__name__)

ROUND_SECONDS = 5
ROUNDS_BETWEEN_CLEARING = 720
MOST_ATTEMPTS = 5
KEEP_TEMPORARY = timedelta(days=1)


def keep_watch() -> None:
    """Do all of this, for ever. Each worker runs it in a thread."""
    for round_number in itertools.count():
        try:
            reclaim()
            refill()
            if round_number % ROUNDS_BETWEEN_CLEARING == 0:
                clear_old_files()
        except RedisError as error:
            logger.warning("The queue cannot be reached: %s", error)
        except Exception:
            logger.exception("Could not look after the jobs")
            connection.close()
        time.sleep(ROUND_SECONDS)


def reclaim() -> None:
    """Queue again the jobs whose workers died."""
    for job in Job.objects.filter(state=State.RUNNING).defer("log"):
        if lease.is_alive(job):
            continue
        lost = {"state": State.RUNNING, "lease": job.lease}
        lease.discard(job.lease)
        if job.attempts >= MOST_ATTEMPTS:
            queue.end(job, State.FAILED, failures.WORKER_DIED.format(job.attempts), only=lost)
        else:
            Job.objects.filter(pk=job.pk, **lost).update(
                state=State.QUEUED,
                lease="",
                progress=0,
                message="Interrupted; it will start again.",
            )


def refill() -> None:
    """Send every queued job that is not on its queue, oldest first."""
    waiting = list(Job.objects.filter(state=State.QUEUED).only("kind").order_by("created"))
    for name in {kinds.of(job).queue for job in waiting}:
        line = django_rq.get_queue(name)
        present = {message.partition("_")[0] for message in line.get_job_ids()}
        for job in waiting:
            if kinds.of(job).queue == name and str(job.pk) not in present:
                queue.send(job)


def clear_old_files() -> None:
    expired = Job.objects.filter(finished__lt=timezone.now() - settings.KEEP_DOWNLOADS)
    expired.exclude(file="").update(file="", message="The download has expired. Export it again.")
    offered = Job.objects.exclude(file="").values_list("pk", flat=True)
    _clear("downloads", keep={str(pk) for pk in offered})
    running = Job.objects.filter(state=State.RUNNING).values_list("lease", flat=True)
    _clear("tmp", keep={lease.folder(held).name for held in running})


def _clear(folder: str, keep: set[str]) -> None:
    # A recent file may belong to an upload in progress, or to a job that is about to finish.
    before = time.time() - KEEP_TEMPORARY.total_seconds()
    for path in (settings.DATA_DIR / folder).glob("*"):
        with suppress(FileNotFoundError):
            if path.name in keep or path.lstat().st_mtime > before:
                continue
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()
