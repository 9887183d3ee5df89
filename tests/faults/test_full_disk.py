"""A server whose disk fills up at different moments of its writes, and is then given room."""

import os
import resource
import shutil
import subprocess
import time
from contextlib import contextmanager, suppress

import psutil
import pytest

from benchmarks.server import Server
from jobs.failures import DISK_FULL
from tests.faults.ledger import BIG, Ledger
from tests.fixtures.server import People, own_database

KIB, MIB = 2**10, 2**20
# From nothing, through room for a row or an edit, to room for a big upload but not its import.
ROOMS = [0, 24 * KIB, 64 * KIB, 300 * KIB, 7 * MIB + 512 * KIB, 9 * MIB]


@pytest.fixture
def folder(tmp_path):
    """A small file system of its own, where this user may mount one."""
    (folder := tmp_path / "disk").mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=96m", "tmpfs", folder]
    mounted = shutil.which("mount") and subprocess.run(mount, capture_output=True).returncode == 0
    try:
        yield folder
    finally:
        if mounted:
            subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def filled(server, room):
    if server.data.is_mount():
        ballast = server.data / "ballast"
        with ballast.open("wb") as file:
            os.posix_fallocate(file.fileno(), 0, shutil.disk_usage(server.data).free - room)
        yield
        ballast.unlink()
    else:
        # The kernel then refuses to let any one file grow past this size.
        _limit_files(server, room)
        yield
        _limit_files(server, resource.RLIM_INFINITY)


def _limit_files(server, size):
    for pid in server.pids():
        with suppress(psutil.NoSuchProcess):
            psutil.Process(pid).rlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))


def give_time(ledger, job):
    """A job cannot even be marked as failed while its database is full. It ends afterwards."""
    deadline = time.monotonic() + 3
    while job and not ledger.ended(job) and time.monotonic() < deadline:
        time.sleep(0.05)


def test_a_full_disk_is_named_and_costs_nothing(folder):
    few = {"CORPUSHUB_WEB_PROCESSES": "1"}
    with own_database() as env, Server(folder, "--workers", "1", env=env | few) as server:
        people = People(server)
        ledger = Ledger(server, people.api("ana"))
        for room in ROOMS:
            # A token's first use is noted, which must not stand in the way of reading.
            reader = people.api("ana")
            with filled(server, room):
                assert reader.get(f"{ledger.corpus}/pairs").json()["count"] >= len(ledger.pairs)
                assert people.session("ana").get("/corpora/ana/memory/read/").status_code == 200
                ledger.edit()
                give_time(ledger, ledger.upload(BIG))
                ledger.edit()
                give_time(ledger, ledger.upload())
                give_time(ledger, ledger.export())
            ledger.settle()
        assert set(ledger.refused.values()) == {DISK_FULL}, server.output()
        assert ledger.unanswered == set()
        assert ledger.refused.keys() & ledger.sizes.keys()
        assert ledger.refused.keys() & ledger.edited.keys()

        refused = len(ledger.refused)
        ledger.edit()
        ledger.upload(BIG)
        ledger.check()
        ledger.verify()
        assert len(ledger.refused) == refused
