import threading
import time

import django_rq
import pytest

from jobs import crew

FUNCTION = f"{__name__}.square"


def square(number):
    time.sleep(0.002)
    return number * number, threading.current_thread().name


@pytest.fixture
def team(redis, data_folder):
    with crew.Crew(square, data_folder / "tmp") as team:
        yield team


def helper(team, data_folder, function):
    place = str(team.folder.relative_to(data_folder))
    thread = threading.Thread(target=crew.assist, args=(function, place), name="helper")
    thread.start()
    while not list(team.folder.glob("*.helper")):
        time.sleep(0.001)
    return thread


def test_without_help_the_job_does_everything_and_asks_once(team):
    assert list(team.map(range(9))) == [(n * n, "MainThread") for n in range(9)]
    assert len(django_rq.get_queue("long")) == crew.HELPERS


def test_a_helper_takes_a_share_and_leaves_when_the_job_ends(team, data_folder):
    thread = helper(team, data_folder, FUNCTION)
    results, workers = zip(*team.map(range(100)), strict=True)
    assert results == tuple(n * n for n in range(100))
    assert "helper" in workers
    team.__exit__()
    thread.join(5)
    assert not thread.is_alive()


def test_the_tasks_of_a_helper_that_fails_are_done_again(team, data_folder):
    helper(team, data_folder, "os.path.abspath")
    assert list(team.map(range(20))) == [(n * n, "MainThread") for n in range(20)]


def test_the_task_of_a_helper_that_died_is_done_again(team, monkeypatch):
    monkeypatch.setattr(crew, "PATIENCE_SECONDS", 0.01)
    (team.folder / "dead.helper").touch()
    assert team.submit(3) == []
    (task,) = team.folder.glob("*.task")
    task.rename(task.with_suffix(".taken"))
    assert team.drain() == [(9, "MainThread")]
