"""The queue and the index hold nothing of their own, so a running server can lose them."""

import random
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

import polars
import pytest
import redis

from corpushub import folder
from tests.faults.ledger import BIG, Ledger, eventually

STEPS = [{"filter": "length", "max": 100}, {"filter": "duplicates"}]


@pytest.fixture(scope="module")
def ledger(server, people):
    ledger = Ledger(server, people.api("healer"))
    ledger.wait(ledger.upload(12_000))
    return ledger


def index_of(ledger):
    (index,) = (ledger.server.data / "index").glob(f"*/{ledger.repository.stem}")
    return index


def test_jobs_outlast_a_wiped_queue(server, people):
    ledger = Ledger(server, people.api("healer"), "queued")
    with redis.Redis(unix_socket_path=str(folder.queue_socket(server.data))) as queue:

        def wiped():
            ledger.upload(BIG)
            ledger.upload()
            waiting = queue.pipeline().llen("rq:queue:long").flushall().execute()[0]
            return waiting > 0

        eventually(wiped)
    ledger.check()
    assert (ledger.refused, ledger.unanswered) == ({}, set())


def everything_read(ledger):
    """Each kind of file in the index lies behind one of these."""
    name = ledger.corpus.removeprefix("/api/corpora/")
    recipe = {"langs": ["en", "de"], "sources": [{"corpus": name}], "steps": STEPS}
    while (funnel := ledger.ask("POST", "/api/selections/preview", json=recipe)).status_code == 202:
        assert ledger.wait(funnel.json()["job"])["state"] == "done"
    assert funnel.status_code == 200, funnel.text
    return [
        funnel.json(),
        ledger.get(f"{ledger.corpus}/documents").json(),
        ledger.get(f"{ledger.corpus}/pairs", langs="de,en", offset=10_150).json(),
        ledger.get(f"{ledger.corpus}/pairs", langs="de", q="zeile 77").json(),
        ledger.get("/api/search", q="line 1199", corpus=name).json(),
        ledger.get("/api/suggestions", q="Upload 1 line 5", langs="en,de", corpus=name).json(),
        ledger.download(ledger.export()),
    ]


def flip(content, chance):
    place = chance.randrange(len(content))
    return content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :]


DAMAGE = {
    "a flipped bit": flip,
    "cut short": lambda content, chance: content[: chance.randrange(len(content))],
    "zeroed": lambda content, _: bytes(len(content)),
    "deleted": None,
}


@pytest.mark.parametrize("share", [1, 0.4], ids=["all files", "some files"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_index_gives_the_same_answers(ledger, damage, share):
    before, chance = everything_read(ledger), random.Random(damage)
    files = sorted(path for path in index_of(ledger).rglob("*") if path.is_file())
    for path in chance.sample(files, int(len(files) * share)):
        if not DAMAGE[damage]:
            path.unlink()
        elif content := path.read_bytes():
            path.write_bytes(DAMAGE[damage](content, chance))
    assert everything_read(ledger) == before


def test_the_index_is_deleted_in_the_middle_of_reads_and_writes(ledger):
    index, over, chance = index_of(ledger), threading.Event(), random.Random(1)

    def read():
        while not over.is_set():
            assert (
                ledger.get(f"{ledger.corpus}/pairs", q="Sendung 1 Zeile 1199").json()["count"] == 11
            )

    def write():
        while not over.is_set():
            ledger.edit()
            for job in (ledger.upload(), ledger.export()):
                ledger.wait(job)

    with ThreadPoolExecutor() as pool:
        threads = [pool.submit(read), pool.submit(write)]
        try:
            for _ in range(8):
                # Each deletion waits for the server to be at work on the index again.
                eventually(lambda: any(index.glob("shards/*")) or any(t.done() for t in threads))
                shutil.rmtree(index, ignore_errors=True)
                over.wait(chance.uniform(0.2, 0.6))
        finally:
            over.set()
    for thread in threads:
        thread.result()
    ledger.check()
    assert (ledger.refused, ledger.unanswered) == ({}, set())


@pytest.mark.parametrize(("times", "status"), [(1, 200), (99, 503)])
def test_a_file_that_goes_just_before_it_is_opened(api, corpus, monkeypatch, times, status):
    scan, left = polars.scan_parquet, iter(range(times))

    def scan_too_late(*arguments, **options):
        if next(left, None) is not None:
            shutil.rmtree(corpus.index_path, ignore_errors=True)
        return scan(*arguments, **options)

    monkeypatch.setattr(polars, "scan_parquet", scan_too_late)
    api.raise_request_exception = False
    response = api.get("/api/corpora/ana/manuals/pairs?q=work")
    assert response.status_code == status
    assert ("Save your work" if status == 200 else "index was deleted") in response.text
