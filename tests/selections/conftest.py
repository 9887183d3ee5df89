import pytest

from corpora.index import shards
from corpora.store import cutting
from tests.selections.engine import Shelf
from tests.selections.samples import NOISY, Export


@pytest.fixture
def shelf(tmp_path):
    return Shelf(tmp_path)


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
