import errno
import os
import socket
import tempfile
import time
from datetime import timedelta

import django_rq
import pytest
from django.db import OperationalError, transaction
from django.http import Http404
from django.utils import timezone

from accounts.viewer import Viewer
from jobs import chores, failures, lease, queue, recovery, runner, worker
from jobs.models import Job
from language.errors import BadInput


def raising(error):
    def run(running):
        running.log("so far so good")
        raise error

    return run


def nothing(running):
    pass


def test_a_job_gets_its_viewer_and_params_and_keeps_its_result(finish, ana):
    seen = []

    def run(running):
        seen.extend([running.viewer, running.params, list(running.scratch.iterdir())])
        running.result["scratch"] = str(running.scratch)
        running.progress(0.5, "halfway")
        running.warn(["a\0", "b", "b"])

    job = finish(run, {"n": 1}, Viewer(ana, ("digest",)))
    assert seen == [Viewer(ana, ("digest",)), {"n": 1}, []]
    assert (job.state, job.progress, job.message, job.warnings) == ("done", 1, "", ["a\ufffd", "b"])
    assert not os.path.lexists(job.result["scratch"])


@pytest.mark.parametrize(
    ("error", "message", "logged"),
    [
        (BadInput("no </tu>", "a.tmx", 7), "a.tmx, line 7: no </tu>", False),
        (BadInput("odd", "a\0\udcff.tmx"), "a\ufffd\ufffd.tmx: odd", False),
        (Http404(), runner.NO_ACCESS, False),
        (KeyError("secret"), failures.CRASH, True),
        (SystemExit(3), failures.CRASH, True),
        (OSError(errno.ENOSPC, "full"), failures.DISK_FULL, True),
    ],
)
def test_failures_are_told_apart(finish, caplog, error, message, logged):
    ended = []
    job = finish(raising(error), on_end=lambda job: ended.append(job.state))
    assert (job.state, job.message, job.log) == ("failed", message, "so far so good")
    assert ended == ["failed"]
    assert ("crashed" in caplog.text) == logged


@pytest.mark.parametrize(
    ("error", "times", "state", "message"),
    [
        (OperationalError("server closed the connection"), 1, "done", ""),
        (FileNotFoundError("No such file: ...c/de+en.parquet"), 4, "done", ""),
        (OperationalError("database or disk is full"), 5, "failed", failures.DISK_FULL),
    ],
)
def test_a_job_outlasts_trouble_that_passes(finish, error, times, state, message):
    def troubled(running):
        if running.job.attempts <= times:
            raise error

    job = finish(troubled)
    assert (job.state, job.message, job.attempts) == (state, message, min(5, times + 1))


@pytest.mark.django_db(transaction=True)
def test_a_result_that_is_not_json_is_a_crash(finish):
    job = finish(lambda running: running.result.update(odd=object()))
    assert (job.state, job.message) == ("failed", failures.CRASH)


def test_a_failed_clean_up_does_not_keep_the_job_running(finish):
    assert finish(raising(BadInput("no")), on_end=lambda job: 1 / 0).state == "failed"


def test_progress_is_throttled(finish, django_assert_max_num_queries):
    def run(running):
        with django_assert_max_num_queries(20):
            for step in range(1000):
                running.progress(step / 1000, "counting")
        running.result["row"] = Job.objects.values_list("state", "message").get()

    assert finish(run).result["row"] == ["running", "counting"]


def test_a_running_job_stops_at_its_next_report_and_loses_its_file(finish):
    ended = []

    def run(running):
        (running.scratch / "f").touch()
        running.offer(running.scratch / "f", "f.zip")
        queue.cancel(Job.objects.get())
        assert not ended
        running.progress(0.1)
        running.result["went on"] = True

    job = finish(run, on_end=ended.append)
    assert (job.state, job.result, ended) == ("cancelled", {}, [job])
    assert not job.path.exists()


def test_a_cancelled_job_is_never_run(start):
    ran = []
    job = start(ran.append)
    queue.cancel(job)
    runner.run(str(job.id))
    assert (job.state, ran) == ("cancelled", [])


def test_review_and_resume(finish, run_jobs):
    def run(running):
        running.warn("odd")
        if not running.params.get("approved"):
            running.result["pairs"] = 3
            running.review("Look first.")

    job = finish(run)
    assert (job.state, job.message) == ("review", "Look first.")
    assert queue.resume(job, {"approved": True})
    assert not queue.resume(job)
    run_jobs()
    job.refresh_from_db()
    assert (job.state, job.result, job.warnings) == ("done", {"pairs": 3}, ["odd"])


def test_an_id_that_arrives_twice_runs_once(start):
    ran = []
    job = start(lambda running: (ran.append(1), runner.run(str(running.job.id))))
    runner.run(str(job.id))
    runner.run(str(job.id))
    assert ran == [1]


def test_an_attempt_that_was_given_up_for_dead_writes_nothing(finish):
    def run(running):
        Job.objects.update(lease="other@elsewhere", message="theirs")
        running.checkpoint()

    job = finish(run)
    assert (job.state, job.message) == ("running", "theirs")


@pytest.mark.django_db(transaction=True)
def test_only_the_id_is_queued_and_only_on_commit(start, redis):
    line = django_rq.get_queue("short")
    with transaction.atomic():
        job = start(nothing, {"secret": 1}, queue="short")
        assert line.count == 0
    assert [list(message.args) for message in line.jobs] == [[str(job.id)]]


@pytest.mark.django_db(transaction=True)
def test_an_unreachable_queue_loses_no_job(start, redis, settings, tmp_path):
    working = settings.RQ_QUEUES
    settings.RQ_QUEUES = {"long": {"URL": f"unix://{tmp_path}/none"}}
    start(nothing)
    settings.RQ_QUEUES = working
    assert django_rq.get_queue("long").count == 0
    recovery.refill()
    recovery.refill()
    assert django_rq.get_queue("long").count == 1


@pytest.mark.django_db(transaction=True)
def test_a_silent_job_still_has_a_heartbeat(finish, monkeypatch):
    monkeypatch.setattr(lease, "BEAT_SECONDS", 0.01)

    def run(running):
        while Job.objects.get().heartbeat == running.job.heartbeat:
            time.sleep(0.01)

    job = finish(run)
    assert job.heartbeat > job.started


@pytest.mark.parametrize(
    ("host", "silence", "attempts", "state"),
    [
        (socket.gethostname(), 0, 1, "queued"),
        (socket.gethostname(), 0, failures.MOST_ATTEMPTS, "failed"),
        ("elsewhere", 30, 1, "running"),
        ("elsewhere", 200, 1, "queued"),
    ],
    ids=["dead here", "dies every time", "beating elsewhere", "silent elsewhere"],
)
def test_jobs_of_dead_workers_are_reclaimed(start, host, silence, attempts, state):
    job = start(nothing)
    heartbeat = timezone.now() - timedelta(seconds=silence)
    Job.objects.update(state="running", lease=f"a@{host}", heartbeat=heartbeat, attempts=attempts)
    recovery.reclaim()
    job.refresh_from_db()
    assert job.state == state


def test_a_job_that_holds_its_lock_is_left_alone(finish):
    def run(running):
        Job.objects.update(heartbeat=timezone.now() - timedelta(days=1))
        recovery.reclaim()

    job = finish(run)
    assert (job.state, job.attempts) == ("done", 1)


def test_old_files_are_cleared(data_folder, finish):
    def export(running):
        (running.scratch / "f").touch()
        running.offer(running.scratch / "f", "f.zip")

    old, kept = finish(export), finish(export)
    Job.objects.filter(pk=old.pk).update(finished=timezone.now() - timedelta(days=8))
    left, arriving = data_folder / "tmp/left", data_folder / "tmp/arriving"
    left.mkdir()
    arriving.touch()
    for path in (old.path, kept.path, left):
        os.utime(path, (0, 0))
    chores.run()
    old.refresh_from_db()
    assert [path.exists() for path in (old.path, kept.path, left, arriving)] == [0, 1, 0, 1]
    assert (old.download, "expired" in old.message) == (None, True)


def test_chores_run_once_an_hour_and_outlast_each_other(db, redis, monkeypatch):
    ran = []
    monkeypatch.setattr(chores, "CHORES", ["jobs.chores.missing"])
    monkeypatch.setattr(chores, "ours", lambda: ran.append(1), raising=False)
    chores.register("jobs.chores.ours")
    chores.send_if_due()
    chores.send_if_due()
    worker.build(["long"]).work(burst=True, logging_level="WARNING")
    assert ran == [1]


def test_temporary_files_lie_in_the_data_folder_and_go_with_the_job(finish, settings):
    usual = tempfile.gettempdir()
    left = finish(lambda running: running.result.update(left=tempfile.mkdtemp())).result["left"]
    assert left.startswith(str(settings.DATA_DIR))
    assert not os.path.lexists(left)
    assert tempfile.gettempdir() == usual


def test_a_job_whose_subject_is_erased_under_it_is_no_crash(start, run_jobs, caplog):
    def lose_everything(running):
        Job.objects.all().delete()
        raise KeyError("an object of the erased repository")

    start(lose_everything)
    run_jobs()
    assert not Job.objects.exists()
    assert "crashed" not in caplog.text
