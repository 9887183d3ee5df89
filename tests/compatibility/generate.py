"""Writes a small data folder of the current format, with what the API says of it.

Run `python -m tests.compatibility.generate` once for each new format, and never for an old one:
every later release must open those as they are.
"""

import hashlib
import io
import json
import sqlite3
import tarfile
import tempfile
import zipfile
from contextlib import closing
from pathlib import Path

from benchmarks import client
from benchmarks.server import Server
from corpushub.folder import FORMAT
from tests.uploads.files import ENGLISH, GERMAN, lines, tmx, zipped

FOLDER = Path(__file__).parent / "folders"
CORPUS, SELECTION = "/api/corpora/ana/manuals", "/api/selections/ana/clean"
ASKED = {
    "ana": [
        CORPUS,
        f"{CORPUS}/pairs?langs=en,de",
        f"{CORPUS}/pairs?langs=de,pt-BR",
        f"{CORPUS}/pairs?langs=en,de&commit=first",
        *(f"{CORPUS}/{part}" for part in ("documents", "uploads", "commits", "releases", "grants")),
        SELECTION,
    ],
    "ben": [f"{CORPUS}/pairs?langs=en,de&commit=mine"],
}


def answers(server):
    apis = {user: server.api(server.token(user)) for user in ASKED}
    found = {path: apis[user].get(path) for user, paths in ASKED.items() for path in paths}
    for response in found.values():
        response.raise_for_status()
    api = apis["ana"]
    job = api.post(f"{SELECTION}/exports", json={"format": "moses"}).json()["job"]
    export = zipfile.ZipFile(io.BytesIO(api.get(client.finish(api, job)["download"]).content))
    sums = {name: hashlib.sha256(export.read(name)).hexdigest() for name in export.namelist()}
    return {path: response.json() for path, response in found.items()} | {"export": sums}


def fill(server, scratch):
    ana, ben = (server.api(server.token(user)) for user in ASKED)
    for api in (ana, ben):
        api.hooks["response"].append(lambda response, **_: response.raise_for_status())
    rows = [(f"Tray {n} is <empty>.", f"Fach {n} ist <leer>.", f"Bandeja {n}.") for n in range(20)]
    (memory := scratch / "trays.tmx").write_bytes(tmx(rows, ("en", "de", "pt-BR")))
    documents = {"en/help.txt": lines(ENGLISH), "de/help.txt": lines(GERMAN)}
    (archive := scratch / "help.zip").write_bytes(zipped(documents))
    client.upload(ana, "manuals", memory, origin="human")
    ana.post(f"{CORPUS}/releases", json={"name": "first"})
    client.finish(ana, client.send(ana, CORPUS, archive, langs="en,de"))
    ana.put(f"{CORPUS}/grants/ben", json={"role": "reader"})
    ben.put(f"{CORPUS}/mine")
    base = ana.get(CORPUS).json()["commit"]
    first, second, *_ = ana.get(f"{CORPUS}/pairs?langs=en,de").json()["items"]
    ana.patch(f"{CORPUS}/pairs/{first['id']}", json={"target": "Fach 0 ist frei.", "base": base})
    ben.patch(f"{CORPUS}/pairs/{second['id']}?commit=mine", json={"target": "Leer.", "base": base})
    recipe = {
        "langs": ["en", "de"],
        "sources": [{"corpus": "ana/manuals"}],
        "steps": [{"filter": "ratio", "max": 3}, {"filter": "duplicates"}],
        "split": {"dev": 2, "test": 2},
        "seed": 1,
    }
    ana.post("/api/selections", json={"name": "clean", **recipe})


def anonymous(member):
    return member.replace(uid=0, gid=0, uname="", gname="", mtime=0, deep=False)


def main():
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        with Server(data := Path(scratch, "data"), "--workers", "1") as server:
            fill(server, Path(scratch))
            expected = answers(server)
        with closing(sqlite3.connect(data / "db.sqlite3")) as database:
            database.execute("VACUUM")
        with tarfile.open(FOLDER / f"format-{FORMAT}.tar.xz", "x:xz") as archive:
            for name in ("format", "db.sqlite3", "corpora", "selections"):
                archive.add(data / name, name, filter=anonymous)
    text = json.dumps(expected, indent=1, ensure_ascii=False)
    (FOLDER / f"format-{FORMAT}.json").write_text(text + "\n")


if __name__ == "__main__":
    main()
