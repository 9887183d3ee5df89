"""Writes to a real server, keeps what it acknowledged, and holds it to that afterwards."""

import io
import itertools
import re
import subprocess
import time
import zipfile
from collections import Counter
from contextlib import contextmanager

import requests

from benchmarks import client
from tests.uploads.files import tmx

# Five parts, so that idle workers are asked to help.
BIG = 50_000
EDITABLE = 200
PATIENCE = 240


def eventually(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def rows(upload, size):
    return [(f"Upload {upload} line {n}", f"Sendung {upload} Zeile {n}") for n in range(size)]


def git(repository, *words):
    result = subprocess.run(["git", "-C", repository, *words], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, ""), result.stdout
    return result.stdout


class Ledger:
    """One corpus. A write is acknowledged, or refused with a message, or its answer is lost.

    Uploads and exports may come from any number of threads, and edits from one at a time.
    """

    def __init__(self, server, api, name="memory"):
        self.server, self.name = server, name
        self.token = api.headers["Authorization"].removeprefix("Bearer ")
        self.numbers = itertools.count()
        # For each upload its size, and for each edit its pair.
        self.sizes, self.edited = {}, {}
        # By the number of a write: its job or commit, or the message that it was refused with.
        self.imports, self.commits, self.refused = {}, {}, {}
        self.exports, self.unanswered = {}, set()
        self.corpus = client.create(api, name)
        self.base = self.wait(self.upload(EDITABLE)) and api.get(self.corpus).json()["commit"]
        found = api.get(f"{self.corpus}/pairs?langs=en,de&limit={EDITABLE}").json()
        self.pairs = [item["id"] for item in found["items"]]

    def ask(self, method, path, **options):
        """Over a connection of its own, which no earlier fault has broken."""
        with self.server.api(self.token) as api:
            return api.request(method, path, timeout=PATIENCE, **options)

    def get(self, path, **query):
        response = self.ask("GET", path, params=query)
        assert response.status_code == 200, response.text
        return response

    @contextmanager
    def _write(self):
        number = next(self.numbers)
        try:
            yield number
        except requests.HTTPError as error:
            self.refused[number] = error.response.json()["detail"]
        except requests.RequestException:
            self.unanswered.add(number)

    def _send(self, method, path, **options):
        response = self.ask(method, self.corpus + path, **options)
        response.raise_for_status()
        return response.json()

    def upload(self, size=20):
        with self._write() as number:
            self.sizes[number] = size
            files = {"file": (f"{number}.tmx", tmx(rows(number, size)))}
            self.imports[number] = self._send("POST", "/uploads", files=files)["job"]
        return self.imports.get(number)

    def edit(self):
        with self._write() as number:
            pair = self.pairs[len(self.edited) % EDITABLE]
            base = self._send("GET", f"/pairs/{pair}")["commit"]
            self.edited[number] = pair
            change = {"base": base, "target": f"Korrektur {number}"}
            self.commits[number] = self._send("PATCH", f"/pairs/{pair}", json=change)["commit"]

    def export(self):
        with self._write() as number:
            state = {"langs": "en,de", "commit": self._send("GET", "")["commit"]}
            size = self._send("GET", "/pairs", params=state | {"limit": 0})["count"]
            job = self._send("POST", "/exports", json=state | {"format": "tsv"})["job"]
            self.exports[number] = job, size
            return job
        return None

    def ended(self, job):
        state = self.get(f"/api/jobs/{job}").json()
        return state if state["state"] not in ("queued", "running") else None

    def wait(self, job):
        with self.server.api(self.token) as api:
            return api.wait(job, PATIENCE)

    def settle(self):
        """Wait for every acknowledged job. One that fails counts as a refusal."""
        for number, job in (
            self.imports | {n: job for n, (job, _) in self.exports.items()}
        ).items():
            if (state := self.wait(job))["state"] != "done":
                self.refused[number] = state["message"]

    def download(self, job):
        content = self.get(self.wait(job)["download"]).content
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            (name,) = (name for name in archive.namelist() if name.endswith(".tsv"))
            return [tuple(line.split("\t")) for line in archive.read(name).decode().splitlines()]

    def check(self):
        """What was acknowledged is there once, what was refused is not, and nothing is in part."""
        self.settle()
        text = self.download(self.export())
        self._check_uploads(text)
        self._check_edits(text)
        for number, (job, size) in self.exports.items():
            assert number in self.refused or len(self.download(job)) == size
        assert git(self.repository, "fsck", "--strict", "--no-dangling", "--no-progress") == ""

    def verify(self):
        result = self.server.command("verify")
        assert result.returncode == 0, result.stdout + result.stderr

    @property
    def repository(self):
        found = (self.server.data / "corpora").glob("*.git")
        return next(path for path in found if self.base in git(path, "rev-list", "--all"))

    def _check_uploads(self, text):
        found = {}
        for source, _ in text:
            found.setdefault(int(source.split()[1]), []).append(source)
        for number, size in self.sizes.items():
            whole = [source for source, _ in rows(number, size)]
            allowed = self._allowed(number, whole, None)
            assert any(found.get(number) == one for one in allowed), f"upload {number}"
        added = Counter(re.findall(r"^Add (\d+)\.tmx", self._log("--format=%s"), re.MULTILINE))
        assert all(added[str(number)] == 1 for number in found)
        assert max(added.values()) == 1

    def _check_edits(self, text):
        changes = self._log("--patch", "--unified=0", "--grep=^Edit")
        made = Counter(map(int, re.findall(r"^\+.*>Korrektur (\d+)<", changes, re.MULTILINE)))
        assert set(self.commits.values()) <= set(self._log("--format=%H").split())
        wanted = dict(zip(self.pairs, (target for _, target in rows(0, EDITABLE)), strict=True))
        for number, pair in self.edited.items():
            assert made[number] in self._allowed(number, 1, 0), f"edit {number}"
            if made[number]:
                wanted[pair] = f"Korrektur {number}"
        assert [target for _, target in text[:EDITABLE]] == list(wanted.values())

    def _allowed(self, number, present, absent):
        if number in self.unanswered:
            return [present, absent]
        return [absent] if number in self.refused else [present]

    def _log(self, *options):
        return git(self.repository, "log", *options, "main")
