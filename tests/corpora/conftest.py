import pytest

from corpora.index import shards
from corpora.store import cutting
from corpora.store.repository import Repository


@pytest.fixture
def repository(tmp_path):
    with Repository.create(tmp_path / "sample.git") as created:
        yield created


@pytest.fixture
def small_parts(monkeypatch):
    """Parts of ten units, so that a few dozen pairs span several files."""
    monkeypatch.setattr(cutting, "UNITS", 10)
    monkeypatch.setattr(shards, "FULL", 10)
