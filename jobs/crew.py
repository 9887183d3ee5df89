"""Lets idle workers help with one big job.

The job asks for help through the queue, and leaves tasks as files in its scratch folder. It does
itself whatever nobody has taken or finished, so help only ever makes it quicker.
"""

import logging
import pickle
import shutil
import tempfile
import time
import uuid
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Generic, Self, TypeVar

import django_rq
from django.conf import settings
from django.utils.module_loading import import_string
from redis import RedisError

logger = logging.getLogger(__name__)

Task = TypeVar("Task")
Result = TypeVar("Result")

# One job reads and hands out everything, so more helpers than this would only wait.
HELPERS = 3
# A job with fewer tasks is over before help arrives.
ASK_AFTER = 2
# How long a helper may hold a task before the job does it instead, and how long it waits for one.
PATIENCE_SECONDS = 10.0
POLL_SECONDS = 0.005


class Crew(Generic[Task, Result]):
    """`function` stands at the top of a module, may run twice, and uses no database."""

    def __init__(self, function: Callable[[Task], Result], scratch: Path) -> None:
        self.function = function
        self.folder = Path(tempfile.mkdtemp(dir=scratch, prefix="crew-"))
        self._count = 0
        self._out: deque[tuple[Path, Task]] = deque()
        self._finished: dict[Path, Result] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Send the helpers home."""
        shutil.rmtree(self.folder, ignore_errors=True)

    def map(self, tasks: Iterable[Task]) -> Iterator[Result]:
        for task in tasks:
            yield from self.submit(task)
        yield from self.drain()

    def submit(self, task: Task) -> list[Result]:
        """Add a task, and return the results that are next in order."""
        self._count += 1
        if self._count == ASK_AFTER:
            self._ask()
        path = self.folder / f"{self._count:09}"
        self._out.append((path, task))
        helpers = len(list(self.folder.glob("*.helper")))
        if len(list(self.folder.glob("*.task"))) < 2 * helpers:
            _leave(path.with_suffix(".task"), task)
        else:
            self._finished[path] = self.function(task)
        return self._collect(most_out=4 * helpers)

    def drain(self) -> list[Result]:
        return self._collect(most_out=0)

    def _collect(self, most_out: int) -> list[Result]:
        results = []
        while self._out:
            path, task = self._out[0]
            there = path in self._finished or path.with_suffix(".done").exists()
            if not there and len(self._out) <= most_out:
                break
            self._out.popleft()
            results.append(self._result(path, task))
        return results

    def _result(self, path: Path, task: Task) -> Result:
        if path in self._finished:
            return self._finished.pop(path)
        done, deadline = path.with_suffix(".done"), time.monotonic() + PATIENCE_SECONDS
        if not _take(path.with_suffix(".task")):
            while path.with_suffix(".taken").exists() and time.monotonic() < deadline:
                time.sleep(POLL_SECONDS)
            if done.exists():
                result: Result = pickle.loads(done.read_bytes())
                done.unlink()
                return result
        path.with_suffix(".taken").unlink(missing_ok=True)
        return self.function(task)

    def _ask(self) -> None:
        name = f"{self.function.__module__}.{self.function.__name__}"
        arguments = name, str(self.folder.relative_to(settings.DATA_DIR))
        with suppress(RedisError):
            for _ in range(HELPERS):
                django_rq.get_queue("long").enqueue_call(
                    f"{__name__}.assist", arguments, timeout=-1, result_ttl=0, failure_ttl=3600
                )


def assist(function: str, place: str) -> None:
    """Do tasks until they stop coming, or until somebody's own job waits for this worker."""
    folder = settings.DATA_DIR / place
    presence = folder / f"{uuid.uuid4().hex}.helper"
    with suppress(FileNotFoundError):
        presence.touch()
        try:
            last = looked = time.monotonic()
            while presence.exists() and time.monotonic() - last < PATIENCE_SECONDS:
                if task := next(filter(_take, sorted(folder.glob("*.task"))), None):
                    _do(import_string(function), task)
                    last = time.monotonic()
                else:
                    time.sleep(POLL_SECONDS)
                if time.monotonic() - looked > 1:
                    looked = time.monotonic()
                    if _a_job_waits():
                        break
        finally:
            presence.unlink()


def _do(function: Callable[[object], object], task: Path) -> None:
    taken = task.with_suffix(".taken")
    try:
        _leave(task.with_suffix(".done"), function(pickle.loads(taken.read_bytes())))
    except Exception as error:
        # The job does the task again, and reports the error as its own.
        logger.info("Could not help with %s: %r", task, error)
    finally:
        taken.unlink(missing_ok=True)


def _a_job_waits() -> bool:
    waiting = django_rq.get_queue("long").get_jobs(length=4 * HELPERS)
    return any(message.func_name != f"{__name__}.assist" for message in waiting)


def _leave(path: Path, content: object) -> None:
    draft = path.with_name(f"{path.name}.draft")
    draft.write_bytes(pickle.dumps(content, pickle.HIGHEST_PROTOCOL))
    draft.replace(path)


def _take(task: Path) -> bool:
    """Of all who rename a file at once, one succeeds."""
    try:
        task.rename(task.with_suffix(".taken"))
    except FileNotFoundError:
        return False
    return True
