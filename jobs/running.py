"""What a job's function works with."""

import os
import shutil
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NoReturn

from django.utils import timezone

from jobs import lease
from jobs.models import Job
from language.text import CONTROLS

WRITE_SECONDS = 0.3
MOST_WARNINGS = 1000
MOST_LOG_LINES = 5000


class Cancelled(BaseException):
    """Not an `Exception`, so that code which turns errors into `BadInput` lets it pass."""


class NeedsReview(BaseException):
    pass


def storable(text: str) -> str:
    return CONTROLS.sub("\ufffd", text)


class Running:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.viewer = job.viewer
        self.params: dict[str, Any] = job.params
        self.result: dict[str, Any] = job.result
        """Saved when the job stops, however it stops. It outlasts a review."""
        self.scratch: Path = lease.folder(job.lease) / "scratch"
        """An empty folder on the data folder's disk, deleted when this run ends."""
        self.message = ""
        """Set this to what the finished job should say."""
        self._lines = job.log.splitlines()
        self._warnings: dict[str, None] = dict.fromkeys(job.warnings)
        self._written = float("-inf")

    def progress(self, fraction: float, message: str | None = None) -> None:
        """Cheap enough to call often. Raises `Cancelled` once somebody has asked for that."""
        self.job.progress = min(1.0, max(0.0, fraction))
        if message is not None:
            self.job.message = message
        if time.monotonic() - self._written >= WRITE_SECONDS:
            self.checkpoint()

    def checkpoint(self) -> None:
        """Save now, or raise `Cancelled`. Call it before a step that cannot be taken back."""
        wanted = Job.objects.filter(pk=self.job.pk, lease=self.job.lease, cancel_requested=False)
        message = storable(self.job.message)
        if not wanted.update(heartbeat=timezone.now(), message=message, **self.record()):
            raise Cancelled
        self._written = time.monotonic()

    def log(self, line: str) -> None:
        """Shown with the next report of progress."""
        if len(self._lines) < MOST_LOG_LINES:
            self._lines.append(storable(line))
        else:
            self._lines[MOST_LOG_LINES:] = ["(lines left out)", storable(line)]

    def warn(self, lines: str | Iterable[str]) -> None:
        """A warning is kept once, so a second run repeats none."""
        for line in [lines] if isinstance(lines, str) else lines:
            self._warnings[storable(line)] = None

    def offer(self, path: Path, filename: str) -> None:
        """Move `path` away to be the job's download."""
        self.job.path.parent.mkdir(exist_ok=True)
        shutil.move(path, self.job.path)
        for each in (self.job.path, *self.job.path.parents[:2]):
            descriptor = os.open(each, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)
        self.job.file = storable(filename)[-255:]

    def review(self, message: str = "") -> NoReturn:
        """Stop in the state `review`. After `queue.resume` the function runs from its start."""
        self.message = message
        raise NeedsReview

    def record(self) -> dict[str, Any]:
        """The row's fields that tell how far the job came."""
        warnings = list(self._warnings)
        if (more := len(warnings) - MOST_WARNINGS) > 1:
            warnings[MOST_WARNINGS:] = [f"and {more:,} more warnings"]
        return {"progress": self.job.progress, "log": "\n".join(self._lines), "warnings": warnings}
