import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from corpora.store import batch as batches
from corpora.store import layout
from corpora.store.repository import Author, BranchMoved, Repository
from tests.corpora.samples import AUTHOR


def git(repository, *words):
    run = subprocess.run(["git", "-C", repository.path, *words], capture_output=True, check=True)
    return (run.stdout + run.stderr).decode()


def write(repository, files, author=AUTHOR):
    with repository.batch() as batch:
        for path, content in files.items():
            batch.put(path, content)
        return repository.commit(batch, author, "Write")


@pytest.mark.parametrize("count", [2, batches.LOOSE_BLOBS * 3])
def test_git_accepts_loose_objects_and_packs(repository, count):
    files = {f"xml/eng/{n}.xml": f"text {n % 50}".encode() for n in range(count)}
    commit = write(repository, files, Author("Ana <b>\n", "ana@example.org"))
    assert git(repository, "fsck", "--strict", "--full") == ""
    assert git(repository, "log", "--format=%H %an %s") == f"{commit} Ana b Write\n"
    assert git(repository, "show", "main:xml/eng/1.xml") == "text 1"
    assert {p: repository.read(b) for p, b in repository.files(commit).items()} == files


def test_a_batch_that_is_not_committed_leaves_nothing(repository):
    with repository.batch() as batch:
        for n in range(batches.LOOSE_BLOBS * 2):
            batch.put(str(n), str(n).encode())
    assert [path for path in (repository.path / "objects").rglob("*") if path.is_file()] == []


@pytest.mark.parametrize(
    "content",
    [
        b"small",
        b"large" * 100,
        b"version https://git-lfs.github.com/spec/v1\noid sha256:" + b"0" * 64 + b"\nsize 1\n",
    ],
)
def test_an_original_comes_back_byte_for_byte(repository, tmp_path, monkeypatch, content):
    monkeypatch.setattr(batches, "LFS_ABOVE", 200)
    (source := tmp_path / "original").write_bytes(content)
    with repository.batch() as batch:
        batch.put_file("raw/1/original", source)
        commit = repository.commit(batch, AUTHOR, "Upload")
    source.unlink()
    blob = repository.find(commit, "raw/1/original")
    with repository.open(blob) as file:
        assert file.read() == content
    assert (repository.read(blob) == content) == (content == b"small")


def test_git_accepts_any_name_of_an_original(repository):
    names = [".git", ".gitmodules", "GIT~1", "..", "a/../b", "a\\b\n", " ", "é" * 300, ".g\u200cit"]
    write(repository, {layout.raw_path(1, name): b"x" for name in names})
    assert git(repository, "fsck", "--strict") == ""
    assert len(repository.files(repository.head(), "raw/1")) == len(names)


def test_writers_at_once_lose_nothing(repository):
    def add(number):
        with Repository(repository.path) as own:
            write(own, {f"file-{number}": b"x"})

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(add, range(16)))
    assert len(repository.files(repository.head())) == 16
    assert len(list(repository.history(repository.head()))) == 16


def test_a_branch_moves_only_from_where_it_was_read(repository):
    first, second = write(repository, {"a": b"1"}), write(repository, {"a": b"2"})
    with pytest.raises(BranchMoved):
        repository.move("main", first, first)
    assert repository.head() == second


def test_a_killed_writer_does_not_block_the_next(repository):
    write(repository, {"a": b"1"})
    (repository.path / "refs/heads/main.lock").touch()
    assert write(repository, {"a": b"2"}) == repository.head()


def test_no_change_makes_no_commit(repository):
    assert write(repository, {"a": b"1"}) == write(repository, {"a": b"1"})
