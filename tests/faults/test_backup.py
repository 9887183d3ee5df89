"""A backup taken during writes, restored into whichever database the tests run on."""

import itertools
import tarfile
import threading

import pytest

from benchmarks import client
from benchmarks.server import Server
from corpushub.backup.restoring import restore
from language.errors import BadInput
from tests.fixtures.server import own_database
from tests.uploads.files import tmx


def texts(api, corpus):
    items = api.get(f"{corpus}/pairs?langs=en,de&limit=10000").json()["items"]
    return [item["source"] for item in items]


def export(api):
    job = api.post("/api/selections/keeper/all/exports", json={"format": "tsv"}).json()["job"]
    return api.get(client.finish(api, job)["download"]).content


def test_a_backup_during_writes_restores_whole(tmp_path):
    """The source is always SQLite, so on PostgreSQL this is a move from one to the other."""
    backup, acknowledged, stop = tmp_path / "backup.tar", [], threading.Event()
    with Server(tmp_path / "old", "--workers", "1") as old:
        token = old.token("keeper")
        api = old.api(token)
        (first := tmp_path / "first.tmx").write_bytes(tmx([("first", "erste")]))
        corpus = client.upload(api, "memory", first)
        recipe = {"name": "all", "langs": ["en", "de"], "sources": [{"corpus": "keeper/memory"}]}
        api.post("/api/selections", json=recipe).raise_for_status()
        exported = export(api)

        def write():
            for number in itertools.takewhile(lambda _: not stop.is_set(), itertools.count()):
                (path := tmp_path / "more.tmx").write_bytes(tmx([(f"text {number}", "Text")]))
                client.finish(api, client.send(api, corpus, path))
                acknowledged.append(f"text {number}")

        writer = threading.Thread(target=write)
        writer.start()
        result = old.command("backup", str(backup))
        stop.set()
        writer.join()
        assert (result.returncode, result.stderr) == (0, "")
        assert old.command("restore", str(backup)).stderr.startswith("error: this installation is")

    with own_database() as env:
        new = Server(tmp_path / "new", "--workers", "1", env=env)
        assert new.command("restore", str(backup)).stderr == ""
        with new:
            api = new.api(token)
            assert export(api) == exported
            (last := tmp_path / "last.tmx").write_bytes(tmx([("last", "letzte")]))
            client.finish(api, client.send(api, corpus, last))
            _, *during, _ = texts(api, corpus)
            assert during
            assert during == acknowledged[: len(during)]
            assert api.get(f"{corpus}/uploads").json()["count"] == len(during) + 2
        assert new.command("verify").returncode == 0
        # From PostgreSQL, this takes the other way back into a SQLite file.
        assert new.command("backup", str(backup)).stderr == ""
    again = Server(tmp_path / "again")
    assert again.command("restore", str(backup)).stderr == ""
    assert again.command("verify").stdout == "Checked 2 repositories: all is whole.\n"


@pytest.mark.parametrize(("keep", "cause"), [(0, "damaged"), (1024, "cut short")])
def test_half_a_backup_is_refused(db, data_folder, tmp_path, keep, cause):
    (tmp_path / "format").write_text("1\n")
    with tarfile.open(backup := tmp_path / "backup.tar", "w", format=tarfile.USTAR_FORMAT) as tar:
        tar.add(tmp_path / "format", "format")
    backup.write_bytes(backup.read_bytes()[:keep])
    with pytest.raises(BadInput, match=cause):
        restore(backup)
