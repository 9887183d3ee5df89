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
