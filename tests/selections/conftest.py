import io
import zipfile

import pytest

from corpora.index import shards
from corpora.store import cutting

NOISY = [
    ("Open the file.", "Öffnen Sie die Datei."),
    ("Save your work.", "Speichern Sie Ihre Arbeit."),
    ("OK", "OK"),
    ("Open the file.", "Öffnen Sie die Datei."),
    ("This sentence is much longer than its translation.", "Kurz."),
    ("Close the window.", "Schließen Sie das Fenster."),
    ("word " * 100 + "more", "Wort " * 100 + "mehr"),
]
CLEAN = [NOISY[0], NOISY[1], NOISY[5]]
BASIC = [
    {"filter": "length", "min": 1, "max": 100},
    {"filter": "ratio", "max": 3},
    {"filter": "identical"},
    {"filter": "duplicates"},
]


def recipe(*steps, sources=("ana/noisy",), langs=("en", "de"), **more):
    named = [{"corpus": source} if isinstance(source, str) else source for source in sources]
    return {"langs": list(langs), "sources": named, "steps": list(steps), **more}


def spelt(number):
    """A word for each number, as twins are told apart by their letters only."""
    return "".join("abcdefghij"[int(digit)] for digit in str(number))


def distinct(count, start=0):
    return [(f"one {spelt(n)}", f"eins {spelt(n)}") for n in range(start, start + count)]


class Export(zipfile.ZipFile):
    def __init__(self, content):
        super().__init__(io.BytesIO(content))
        self.content = content

    def lines(self, name):
        return self.read(name).decode().split("\n")[:-1]

    def pairs(self, section="train"):
        return list(zip(self.lines(f"{section}.en"), self.lines(f"{section}.de"), strict=True))


@pytest.fixture
def noisy(make_corpus, ana):
    return make_corpus(ana, "noisy", NOISY)


@pytest.fixture
def small_parts(monkeypatch):
    """Parts of ten units, so that a few dozen pairs span several files."""
    monkeypatch.setattr(cutting, "UNITS", 10)
    monkeypatch.setattr(shards, "FULL", 10)


@pytest.fixture
def save(api):
    def create(body, name="picked", client=api):
        response = client.post("/api/selections", json={"name": name, **body})
        assert response.status_code == 201, response.json()
        return response.json()["id"]

    return create


@pytest.fixture
def export(api, run_jobs):
    def fetch(name="ana/picked", format="moses", kind="selections", client=api, **options):
        started = client.post(f"/api/{kind}/{name}/exports", json={"format": format, **options})
        assert started.status_code == 202, started.json()
        run_jobs()
        job = client.get(f"/api/jobs/{started.json()['job']}").json()
        assert job["state"] == "done", job["message"]
        return Export(b"".join(client.get(job["download"]).streaming_content))

    return fetch
