import subprocess

import pytest

from corpora.index import shards
from corpora.store import cutting

API = "/api/corpora/ana/manuals"
PAGES = "/corpora/ana/manuals"


class Editor:
    """Works on ana/manuals through the API, in the shared version or (`mine`) in their own."""

    def __init__(self, api, commit=""):
        self.api, self.commit = api, commit

    def pairs(self, langs="en,de", commit=None):
        query = {"langs": langs, "commit": commit or self.commit, "limit": 1000}
        return self.api.get(f"{API}/pairs", query).json()["items"]

    def texts(self, langs="en,de", commit=None):
        return [(pair["source"], pair["target"]) for pair in self.pairs(langs, commit)]

    def pair(self, number, langs="en,de"):
        address = f"{API}/pairs/{self.pairs(langs)[number]['id']}?commit={self.commit}"
        return self.api.get(address).json()

    def patch(self, pair, **fields):
        address = f"{API}/pairs/{pair['id']}?commit={self.commit}"
        return self.api.patch(address, json={"base": pair["commit"], **fields})

    def edit(self, number, langs="en,de", **fields):
        response = self.patch(self.pair(number, langs), **fields)
        assert response.status_code == 200, response.content
        return response.json()["commit"]

    def remove(self, number, langs="en,de"):
        pair = self.pair(number, langs)
        address = f"{API}/pairs/{pair['id']}?base={pair['commit']}&commit={self.commit}"
        assert self.api.delete(address).status_code == 200

    @property
    def head(self):
        return self.api.get(f"{API}/mine" if self.commit else API).json()["commit"]

    def changes(self, commit):
        found, start = [], ""
        while start is not None:
            page = self.api.get(f"{API}/commits/{commit}/changes?start={start}").json()
            found, start = found + page["changes"], page["next"]
        return found

    def kinds(self, commit):
        return [change["kind"] for change in self.changes(commit)]

    def run(self, run_jobs, method, path, body=None, state="done"):
        """Start a job, run it, and return it."""
        options = {} if body is None else {"json": body}
        started = getattr(self.api, method)(f"{API}/{path}?commit={self.commit}", **options)
        assert started.status_code == 202, started.content
        run_jobs()
        job = self.api.get(f"/api/jobs/{started.json()['job']}").json()
        assert job["state"] == state, job
        return job


@pytest.fixture
def editor(api):
    return Editor(api)


@pytest.fixture
def small_parts(monkeypatch):
    monkeypatch.setattr(cutting, "UNITS", 10)
    monkeypatch.setattr(shards, "FULL", 10)


def assert_whole(repository):
    checked = subprocess.run(
        ["git", "--git-dir", repository, "fsck", "--strict", "--no-dangling"],
        capture_output=True,
        text=True,
    )
    assert (checked.returncode, checked.stdout + checked.stderr) == (0, "")
