"""Housekeeping that one worker does each hour. An app registers its own in `AppConfig.ready`."""

import logging
import shutil
import time
from contextlib import suppress
from datetime import timedelta

import django_rq
from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore
from django.utils import timezone
from django.utils.module_loading import import_string

from jobs import lease
from jobs.models import Job, State

logger = logging.getLogger(__name__)

EVERY = timedelta(hours=1)
KEEP_TEMPORARY = timedelta(days=1)
CHORES = ["jobs.chores.clear_old_files", "jobs.chores.clear_old_sessions"]


def register(function: str) -> None:
    """Takes the dotted path of a function without arguments. Jobs and requests run beside it."""
    if function not in CHORES:
        CHORES.append(function)


def send_if_due() -> None:
    line = django_rq.get_queue("long")
    if line.connection.set("corpushub:chores", "sent", nx=True, ex=EVERY):
        line.enqueue_call("jobs.chores.run", timeout=-1, result_ttl=0, failure_ttl=3600)


def run() -> None:
    for chore in CHORES:
        try:
            import_string(chore)()
        except Exception:
            logger.exception("The chore %s failed", chore)


def clear_old_sessions() -> None:
    SessionStore.clear_expired()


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
