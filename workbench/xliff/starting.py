"""Starting the job, and taking it up again."""

import os
from collections.abc import Sequence
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import Http404

from accounts.viewer import Viewer
from corpora.models import Resource
from formats.model import File
from formats.options import Options
from formats.report import Report
from jobs import queue
from jobs.access import job_to_see
from jobs.models import Job, State
from language.errors import BadInput
from language.text import clean
from workbench.engines import registry
from workbench.xliff import document, filling, kinds
from workbench.xliff.choices import Choices

# A file up to this size is read at once, so that its faults show beside the form.
_CHECKED_AT_ONCE = 2**20


def begin(
    viewer: Viewer, upload: "UploadedFile[Any]", resources: Sequence[Resource], choices: Choices
) -> Job:
    if not (choices.engine or resources):
        raise BadInput("choose an engine, a memory or both")
    name = clean(upload.name or "") or "file.xlf"
    with NamedTemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as copy:
        copy.writelines(upload.chunks())
        copy.flush()
        _check(File(name, Path(copy.name)), choices)
        os.fsync(copy.fileno())
        params = {"name": name, "choices": choices.model_dump()}
        params["memories"] = [str(resource.key) for resource in resources]
        with transaction.atomic():
            job = queue.start(kinds.TRANSLATE, viewer, params, name)
            kinds.folder_of(job).mkdir(parents=True)
            (kinds.folder_of(job) / "file").hardlink_to(copy.name)
    return job


def _check(file: File, choices: Choices) -> None:
    engine, asked = registry.named(choices.engine) if choices.engine else None, choices.asked
    document.check_kind(file, settings.LIMITS)
    if file.path.stat().st_size <= _CHECKED_AT_ONCE:
        loaded = document.load(file, Options(limits=settings.LIMITS), Report())
        segments = filling.segments_of(loaded, asked)
        if engine:
            filling.unserved(engine, segments)


def load(viewer: Viewer, job_id: object) -> Job:
    if (job := job_to_see(viewer, str(job_id))).kind != kinds.TRANSLATE.name:
        raise Http404
    return job


def resume(job: Job) -> bool:
    """False if the job has not stopped short, or its file is gone."""
    stopped = Job.objects.filter(pk=job.pk, state__in=[State.FAILED, State.CANCELLED])
    anew = {"attempts": 0, "progress": 0, "message": "", "finished": None}
    if not kinds.can_resume(job):
        return False
    queue.check_room(job.viewer)
    os.utime(kinds.folder_of(job))
    if resumed := stopped.update(state=State.QUEUED, cancel_requested=False, **anew):
        transaction.on_commit(lambda: queue.send(job))
    return bool(resumed)
