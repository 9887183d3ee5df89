import pytest

from tests.fixtures.corpora import PAIRS, add_text
from tests.uploads.files import attached, pairs_of


@pytest.mark.parametrize("format", ["moses", "tsv", "tmx", "xliff", "xlsx", "jsonl", "xces"])
def test_an_export_can_be_uploaded_as_it_is(api, ana, corpus, make_corpus, run_jobs, format):
    more = [('=1+1 <b> & "c"', "=1+1 <b> & „c“")]
    add_text(corpus, more)
    body = {"format": format, "langs": ["en", "de"]}
    job = api.post(f"/api/corpora/{corpus}/exports", json=body).json()["job"]
    run_jobs()
    export = b"".join(api.get(f"/api/jobs/{job}/download").streaming_content)

    copy = make_corpus(ana, "copy", None)
    files = attached({"export.zip": export})
    job = api.post(f"/api/corpora/{copy}/uploads", {"file": files, "langs": "en,de"}).json()["job"]
    run_jobs()
    assert api.get(f"/api/jobs/{job}").json()["message"] == "Added 4 pairs to ana/copy."
    assert pairs_of(api, copy) == PAIRS + more
    assert api.get(f"/api/corpora/{copy}").json()["sentences"] == {"de": 4, "en": 4}
