"""Puts right what a crash leaves behind, and clears old files. Safe to run anywhere at any time."""

import shutil
import time
from contextlib import suppress
from datetime import timedelta

import django_rq
from django.conf import settings
from django.utils import timezone

from jobs import failures, kinds, lease, queue
from jobs.models import Job, State

MOST_ATTEMPTS = 5
KEEP_TEMPORARY = timedelta(days=1)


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
        present = set(line.get_job_ids())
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
