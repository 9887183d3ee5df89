"""Two web servers and two workers that share only a folder, a database and an outside queue."""

import subprocess
import sys
from contextlib import ExitStack, contextmanager, suppress

import pytest

from benchmarks.server import CHECKOUT, Server
from corpushub import folder, valkey
from tests.faults.ledger import BIG, Ledger, eventually
from tests.fixtures.server import People, own_database


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, cwd=CHECKOUT, stdout=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as stack:
        (tmp_path / "queue").mkdir()
        socket = folder.queue_socket(tmp_path / "queue")
        stack.callback(valkey.remove_socket, socket)
        stack.enter_context(running(valkey.command(socket)))
        eventually(lambda: valkey.answers(socket))
        env = stack.enter_context(own_database())
        env |= {"REDIS_URL": f"unix://{socket}?db=3", "CORPUSHUB_WEB_PROCESSES": "1"}
        webs = [Server(tmp_path / "data", "--workers", "0", env=env) for _ in range(2)]
        webs[1].log = tmp_path / "second.log"
        for web in webs:
            stack.enter_context(web)
        command = [sys.executable, "-m", "corpushub", "worker"]
        workers = [stack.enter_context(running(command, env=webs[0].env)) for _ in range(2)]
        yield webs, workers


def test_workers_share_an_import_and_servers_share_all_else(cluster):
    (first, second), workers = cluster
    ledger = Ledger(first, People(first).api("ana"))

    def helped():
        """Only a helper leaves a result as a file: the job keeps its own in memory."""
        job = ledger.upload(3 * BIG)
        while not ledger.ended(job):
            # The job may end, and its folder go, in the middle of the search.
            with suppress(FileNotFoundError):
                if any(first.data.glob("tmp/job-*/*/crew-*/*.done")):
                    return job
        return None

    # The second worker may still be starting during the first import.
    job = helped() or helped()
    assert job
    for ledger.server in (second, first, second):
        ledger.edit()
        ledger.upload()
    assert ledger.wait(job)["state"] == "done"

    # Either half can go, and the other does it all.
    ledger.export()
    workers[0].kill()
    first.stop()
    ledger.edit()
    ledger.check()
    ledger.verify()
    assert (ledger.refused, ledger.unanswered) == ({}, set())
