"""Writers that meet at a corpus's rows. PostgreSQL ends one of two that wait for each other."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from corpora import summary, versions
from corpora.models import Corpus
from tests.uploads.files import attached, tmx


@pytest.mark.django_db(transaction=True)
def test_uploads_arrive_while_commits_are_counted(api, corpus):
    def upload():
        try:
            for _ in range(25):
                files = {"file": attached({"more.tmx": tmx()})}
                assert api.post("/api/corpora/ana/manuals/uploads", files).status_code == 202
        finally:
            connection.close()

    version = versions.newest(Corpus.objects.get())
    with ThreadPoolExecutor() as pool:
        uploads = pool.submit(upload)
        while not uploads.done():
            summary.refresh(version)
            # SQLite keeps no queue of writers, so one that never pauses would starve the other.
            time.sleep(0.002)
    uploads.result()
    assert corpus.uploads.count() == 26
