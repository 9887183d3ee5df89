"""The job, who may see it, and where its file waits."""

import shutil
import time
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.urls import reverse

from accounts.viewer import Viewer
from corpora.models import Resource
from jobs.kinds import JobKind, started_by
from jobs.models import Job, State


def folder_of(job: Job) -> Path:
    """It holds the file and the engine's answers, until the job is done."""
    return settings.DATA_DIR / "xliff" / str(job.pk)


def can_resume(job: Job) -> bool:
    return job.state in (State.FAILED, State.CANCELLED) and (folder_of(job) / "file").exists()


def _may_see(viewer: Viewer, job: Job) -> bool:
    """Only its sender, and only while they may read the memories whose text is in the result."""
    # Every command loads this module, and few need the matcher.
    from workbench import memories

    if not started_by(viewer, job):
        return False
    used = job.result.get("memories", ())
    found = Resource.objects.in_bulk([pk for pk, _ in used])
    return all(
        pk in found and memories.may_read(viewer, memories.Memory(found[pk], version))
        for pk, version in used
    )


TRANSLATE = JobKind(
    "xliff",
    "Translate",
    "workbench.xliff.tasks.translate",
    may_see=_may_see,
    next_url=lambda job: reverse("xliff-job", args=[job.pk]),
)


def clear_old_files() -> None:
    """A file goes once its job is done or erased. Otherwise it lasts as long as a download."""
    folders = list((settings.DATA_DIR / "xliff").glob("*"))
    jobs = Job.objects.filter(kind=TRANSLATE.name).only("state")
    by_folder = {folder_of(job): job for job in jobs.iterator()} if folders else {}
    for folder in folders:
        job = by_folder.get(folder)
        with suppress(FileNotFoundError):
            # A folder is made a moment before its job's row can be seen.
            kept = settings.KEEP_DOWNLOADS if job else timedelta(minutes=10)
            old = time.time() - folder.stat().st_mtime > kept.total_seconds()
            if (job and job.state == State.DONE) or (old and not (job and job.active)):
                shutil.rmtree(folder)
