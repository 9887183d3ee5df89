"""`kill -9` at seeded moments of imports, edits and exports.

`KILLS=100 pytest tests/faults/test_kills.py` is the long run, with a new server for every ten.
"""

import os
import random
import sqlite3
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from functools import partial

import psutil
import psycopg
import pytest
import requests

from benchmarks.server import Server
from tests.faults.ledger import BIG, Ledger, eventually
from tests.fixtures.server import People, own_database

KILLS = int(os.environ.get("KILLS", "4"))
A_SERVER = 10
VICTIMS = ["worker", "web server", "queue", "everything", "worker"]


def children(server, word):
    found = []
    for process in psutil.Process(server.process.pid).children():
        with suppress(psutil.NoSuchProcess):
            found += [process] if word in " ".join(process.cmdline()) else []
    return found


def at_work(server):
    """The workers that hold a job's lease."""
    found = []
    for worker in children(server, "corpushub worker"):
        with suppress(psutil.Error, OSError):
            found += [worker for file in worker.open_files() if file.path.endswith("/lock")]
    return found


def choose(server, victim, chance):
    """One of the seed's numbers is used whatever runs just now, so that the rest stay the same."""
    luck = chance.random()
    if victim == "everything":
        return server.pids()
    if victim == "worker":
        # The others may be helping with a big import.
        find = at_work if luck < 0.7 else partial(children, word="corpushub worker")
    else:
        find = partial(children, word="valkey-server" if victim == "queue" else "corpushub.web")
    found = eventually(lambda: find(server))
    process = found[int(luck * 1000) % len(found)]
    return [process.pid, *(child.pid for child in process.children())]


def kill(server, victim, chance):
    processes = []
    for pid in choose(server, victim, chance):
        with suppress(psutil.NoSuchProcess):
            processes.append(psutil.Process(pid))
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    if victim == "everything":
        server.process.wait()


@contextmanager
def writing(ledger):
    """Big and small imports, edits and exports all go on for the length of the block."""
    stop = threading.Event()

    def repeat(write):
        while not stop.is_set():
            job = write()
            with suppress(requests.RequestException):
                while not stop.wait(0.1) and job and not ledger.ended(job):
                    pass

    writes = [partial(ledger.upload, BIG), ledger.upload, ledger.edit, ledger.export]
    with ThreadPoolExecutor(len(writes)) as pool:
        threads = [pool.submit(repeat, write) for write in writes]
        try:
            yield
        finally:
            stop.set()
    for thread in threads:
        thread.result()


def finished_jobs(server):
    """Wait for all jobs, also those whose start was never acknowledged. Count the repeated ones."""
    with connect(server) as database:
        waiting = "SELECT 1 FROM jobs_job WHERE state IN ('queued', 'running')"
        eventually(lambda: not database.execute(waiting).fetchall())
        failed = "SELECT kind, message FROM jobs_job WHERE state <> 'done'"
        assert database.execute(failed).fetchall() == [], server.output()
        return database.execute("SELECT count(*) FROM jobs_job WHERE attempts > 1").fetchone()[0]


def connect(server):
    if url := server.env.get("DATABASE_URL"):
        return closing(psycopg.connect(url, autocommit=True))
    return closing(sqlite3.connect(server.data / "db.sqlite3"))


@pytest.mark.timeout(1800)
@pytest.mark.parametrize("first", range(0, KILLS, A_SERVER))
def test_nothing_acknowledged_is_lost(tmp_path, first):
    chance = random.Random(first)
    few = {"CORPUSHUB_WEB_PROCESSES": "1"}
    with own_database() as env, Server(tmp_path / "data", env=env | few) as server:
        ledger = Ledger(server, People(server).api("ana"))
        # The moments spread over the time that a big import takes on this machine.
        started = time.monotonic()
        ledger.wait(ledger.upload(BIG))
        span = 1.5 * (time.monotonic() - started)

        for number in range(first, min(KILLS, first + A_SERVER)):
            victim = VICTIMS[number % len(VICTIMS)]
            with writing(ledger):
                time.sleep(chance.uniform(0, span))
                kill(server, victim, chance)
            if victim == "everything":
                print(server.output())
                server.start()
            # Every other kill meets the recovery from the last. Five in a row would end a job.
            if number % 2:
                ledger.settle()

        repeated = finished_jobs(server)
        ledger.check()
        ledger.verify()
        assert ledger.refused == {}, server.output()
        assert ledger.commits
        print(
            f"{len(ledger.imports)} imports, {len(ledger.commits)} edits and {len(ledger.exports)}"
            f" exports acknowledged, {len(ledger.unanswered)} unanswered, {repeated} jobs run again"
        )
