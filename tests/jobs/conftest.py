import pytest

from accounts.viewer import Viewer
from jobs import kinds, queue, running


@pytest.fixture
def start(ana, monkeypatch):
    """`start(function)` starts a job of a kind that runs `function`, as ana."""

    def start(function, params=None, viewer=None, **options):
        name = f"test_{len(kinds.KINDS)}"
        monkeypatch.setattr(running, name, function, raising=False)
        kind = kinds.JobKind(name, "Count", f"jobs.running.{name}", **options)
        monkeypatch.setitem(kinds.KINDS, name, kind)
        return queue.start(name, viewer or Viewer(ana), params or {}, subject="sheep")

    return start


@pytest.fixture
def finish(start, run_jobs):
    def finish(*arguments, **options):
        job = start(*arguments, **options)
        run_jobs()
        job.refresh_from_db()
        return job

    return finish
