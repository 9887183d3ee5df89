"""One attempt's hold on a job, and how others tell whether its process still lives.

On the same machine a file lock answers at once and exactly. From another machine, the age of the
row's heartbeat does.
"""

import fcntl
import logging
import shutil
import socket
import tempfile
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import Error, connection
from django.utils import timezone

from jobs.models import Job

logger = logging.getLogger(__name__)

BEAT_SECONDS = 10.0
SILENCE = timedelta(seconds=90)


def folder(lease: str) -> Path:
    return settings.DATA_DIR / "tmp" / f"job-{lease.partition('@')[0]}"


@contextmanager
def held(job_id: str) -> Iterator[str]:
    lease = f"{uuid.uuid4().hex}@{socket.gethostname()}"
    (folder(lease) / "scratch").mkdir(parents=True)
    (folder(lease) / "tmp").mkdir()
    over = threading.Event()
    # The system's own temporary folder is often small, and nobody clears it after a kill.
    usual, tempfile.tempdir = tempfile.tempdir, str(folder(lease) / "tmp")
    try:
        with (folder(lease) / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            threading.Thread(target=_beat, args=(job_id, lease, over), daemon=True).start()
            yield lease
    finally:
        tempfile.tempdir = usual
        over.set()
        discard(lease)


def discard(lease: str) -> None:
    shutil.rmtree(folder(lease), ignore_errors=True)


def _beat(job_id: str, lease: str, over: threading.Event) -> None:
    while not over.wait(BEAT_SECONDS):
        try:
            Job.objects.filter(pk=job_id, lease=lease).update(heartbeat=timezone.now())
        except Error as error:
            logger.warning("Job %s missed a heartbeat: %s", job_id, error)
        finally:
            connection.close()


def is_alive(job: Job) -> bool:
    if job.lease.partition("@")[2] != socket.gethostname():
        return job.heartbeat is not None and timezone.now() - job.heartbeat < SILENCE
    try:
        with (folder(job.lease) / "lock").open() as lock:
            fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    except FileNotFoundError:
        pass
    return False
