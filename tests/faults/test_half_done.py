"""The disk fills at the two moments that a real one seldom hits: around the move of the branch."""

import errno

import pytest
from django.db import OperationalError

from corpora import summary
from corpora.index import shards
from corpora.store.batch import Batch
from jobs.failures import DISK_FULL
from tests.uploads.files import attached, pairs_of, tmx

CORPUS = "/api/corpora/ana/manuals"


def raising(error):
    def fail(*_):
        raise error

    return fail


def test_a_saved_edit_is_acknowledged_though_the_database_is_full(api, corpus, monkeypatch):
    pair = api.get(f"{CORPUS}/pairs").json()["items"][0]["id"]
    change = {"base": api.get(CORPUS).json()["commit"], "target": "Neu"}
    with monkeypatch.context() as patch:
        patch.setattr(summary, "refresh", raising(OperationalError("database or disk is full")))
        commit = api.patch(f"{CORPUS}/pairs/{pair}", json=change).json()["commit"]
        assert api.get(CORPUS).status_code == 200
        assert "Neu" in pairs_of(api, "ana/manuals")[0]
    assert api.get(CORPUS).json()["commit"] == commit


@pytest.mark.parametrize("full", [shards.FULL, 2], ids=["small parts", "large parts"])
def test_a_failed_import_gives_its_room_back(api, corpus, run_jobs, monkeypatch, full):
    before = set(corpus.index_path.rglob("*"))
    monkeypatch.setattr(shards, "FULL", full)
    monkeypatch.setattr(Batch, "publish", raising(OSError(errno.ENOSPC, "full")))
    job = api.post(f"{CORPUS}/uploads", {"file": attached({"more.tmx": tmx()})}).json()["job"]
    run_jobs()
    assert api.get(f"/api/jobs/{job}").json()["message"] == DISK_FULL
    assert set(corpus.index_path.rglob("*")) == before
