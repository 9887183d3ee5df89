"""A power cut keeps only what was synced. So all of a write is, before anybody hears of it."""

import os
import stat
from pathlib import Path

import pytest

from corpora.store import batch
from jobs.models import Job
from tests.fixtures.corpora import METADATA
from tests.uploads.files import attached, tmx

CORPUS = "/api/corpora/ana/manuals"
KEPT = ("corpora", "selections", "uploads", "downloads")


class Disk:
    """Knows what would be left of the data folder: synced content, under synced names."""

    def __init__(self, folder):
        self.folder = folder
        self.contents, self.names = {}, {}
        # What was not safe yet at a moment when a branch was.
        self.early = []

    def note(self, descriptor):
        status = os.fstat(descriptor)
        if not stat.S_ISDIR(status.st_mode):
            self.contents[status.st_ino] = status.st_size, status.st_mtime_ns
            return
        with os.scandir(descriptor) as entries:
            self.names[status.st_ino] = {entry.name: entry.inode() for entry in entries}

    def is_safe(self, path):
        status = path.stat()
        if path.is_file() and self.contents.get(status.st_ino) != (
            status.st_size,
            status.st_mtime_ns,
        ):
            return False
        named = self.names.get(path.parent.stat().st_ino, {}).get(path.name) == status.st_ino
        return named and (path.parent == self.folder or self.is_safe(path.parent))

    def at_risk(self, pattern="**/*"):
        files = (path for name in KEPT for path in (self.folder / name).glob(pattern))
        # Locks are empty, and Git needs neither of these.
        needed = (p for p in files if p.is_file() and p.stat().st_size and p.name != "description")
        return [str(path.relative_to(self.folder)) for path in needed if not self.is_safe(path)]


@pytest.fixture
def disk(data_folder, monkeypatch):
    disk, replace = Disk(data_folder), os.replace

    def watch(source, target):
        if "refs" in Path(os.fsdecode(target)).parts:
            disk.early += disk.at_risk("*/**/objects/**/*")
        replace(source, target)

    monkeypatch.setattr(os, "fsync", disk.note)
    monkeypatch.setattr(os, "replace", watch)
    return disk


@pytest.mark.parametrize("large", [False, True], ids=["loose", "packed and LFS"])
def test_every_write_is_synced_before_its_answer(disk, api, run_jobs, monkeypatch, large):
    if large:
        monkeypatch.setattr(batch, "LFS_ABOVE", 0)
        monkeypatch.setattr(batch, "LOOSE_BLOBS", 1)

    def write(method, path, **body):
        response = getattr(api, method)(path, **body)
        assert response.status_code < 300, response.text
        assert disk.at_risk() == []
        run_jobs()
        assert disk.at_risk() == disk.early == []

    write("post", "/api/corpora", json={"name": "manuals", "description": "Text", **METADATA})
    write("post", f"{CORPUS}/uploads", data={"file": attached({"a.tmx": tmx()})})
    pair = api.get(f"{CORPUS}/pairs").json()["items"][0]["id"]
    change = {"base": api.get(CORPUS).json()["commit"], "target": "Neu"}
    write("patch", f"{CORPUS}/pairs/{pair}", json=change)
    write("put", f"{CORPUS}/mine")
    write("post", f"{CORPUS}/releases", json={"name": "v1"})
    recipe = {"name": "all", "langs": ["en", "de"], "sources": [{"corpus": "ana/manuals"}]}
    write("post", "/api/selections", json=recipe)
    write("post", f"{CORPUS}/exports", json={"format": "tsv"})
    assert set(Job.objects.values_list("state", flat=True)) == {"done"}
    assert any(disk.folder.glob("corpora/*/lfs/objects/*/*/*")) == large

    (repository,) = (disk.folder / "corpora").iterdir()
    for path, folder in (("releases/v1", "tags"), ("mine", "heads")):
        write("delete", f"{CORPUS}/{path}")
        refs = repository / "refs" / folder
        refs = refs if refs.exists() else refs.parent
        assert set(disk.names[refs.stat().st_ino]) == {path.name for path in refs.iterdir()}


def test_a_file_that_was_not_synced_is_noticed(disk):
    (disk.folder / "corpora").mkdir()
    (disk.folder / "corpora" / "file").write_text("text")
    assert disk.at_risk() == ["corpora/file"]


def test_locks_of_a_killed_writer_stop_nobody(api, corpus):
    for name in ("refs/heads/main", "refs/tags/v1", "packed-refs"):
        (corpus.repository_path / f"{name}.lock").touch()
    assert api.patch(CORPUS, json={"description": "Other text"}).status_code == 200
    assert api.post(f"{CORPUS}/releases", json={"name": "v1"}).status_code == 201
    (corpus.repository_path / "refs/tags/v1.lock").touch()
    assert api.delete(f"{CORPUS}/releases/v1").status_code == 204
