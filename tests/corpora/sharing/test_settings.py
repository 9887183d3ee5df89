"""Metadata, ownership and erasure."""

import pytest

from corpora.models import Corpus, Erasure, Resource
from corpora.sharing import erasure
from jobs.models import Job
from tests.fixtures.corpora import METADATA, PAIRS, grant
from tests.uploads.files import attached, git, pairs_of, tmx

API = "/api/corpora/ana/manuals"
SETTINGS = "/corpora/ana/manuals/settings/"
FIELDS = {
    "name": "manuals",
    "description": "Text from manuals.",
    "visibility": "private",
} | METADATA


def test_metadata_is_committed_and_a_new_name_keeps_the_text(client_as, api, ana, corpus):
    changed = FIELDS | {"name": "printer guides", "licence": "cc by sa 4.0"}
    response = client_as(ana).post(SETTINGS, changed)
    assert response["Location"] == "/corpora/ana/printer-guides/settings/"
    assert "Licence: CC-BY-SA-4.0" in git(corpus, "show", "main:README.md")
    assert git(corpus, "log", "-1", "--format=%an: %s") == "ana: Change the name, licence\n"
    assert pairs_of(api, "ana/printer-guides") == PAIRS
    assert api.get("/api/corpora/ana/printer-guides").json()["allow_own_versions"] is False
    assert api.get(API).status_code == 404


def test_a_refused_form_keeps_what_was_typed_and_changes_nothing(client_as, ana, corpus):
    page = client_as(ana).post(SETTINGS, FIELDS | {"name": "guides", "licence": "free"}).text
    assert "not a known licence" in page
    assert 'value="guides"' in page
    assert "/ana/guides/" not in page
    assert Corpus.objects.get().name == "manuals"


def test_only_the_owner_learns_which_names_are_taken(api, api_as, client_as, make_corpus, ana, ben):
    make_corpus(ana, "merger", text=None)
    grant(make_corpus(ana), ben, "manager")
    assert api.patch(API, json={"name": "MERGER"}).status_code == 409
    assert api_as(ben).patch(API, json={"name": "merger"}).status_code == 403
    assert client_as(ben).post(SETTINGS, FIELDS | {"name": "merger"})["Location"] == SETTINGS


def test_ownership_passes_when_the_heir_accepts(api, api_as, client_as, corpus, ben, make_user):
    grant(corpus, other := make_user("cem"), "manager")
    assert api.put(f"{API}/transfer", json={"to": "ben"}).status_code == 204
    assert Corpus.objects.get().owner.username == "ana"
    assert "offers you the ownership" in client_as(ben).get("/").text
    assert api_as(other).post(f"{API}/transfer/accept").status_code == 403
    accepted = client_as(ben).post(f"{SETTINGS}transfer/", {"answer": "accept"})
    assert accepted["Location"] == "/corpora/ben/manuals/"
    assert pairs_of(api, "ben/manuals") == PAIRS
    grants = api.get("/api/corpora/ben/manuals/grants").json()["items"]
    assert [(row["name"], row["role"]) for row in grants] == [
        ("ana", "manager"),
        ("cem", "manager"),
    ]
    assert corpus.events.first().action == "transfer"


@pytest.mark.parametrize("end", ["withdrawn", "declined", "revoked"])
def test_an_offer_that_has_ended_cannot_be_accepted(api, api_as, corpus, ben, end):
    api.put(f"{API}/transfer", json={"to": "ben"})
    ending = f"{API}/grants/ben" if end == "revoked" else f"{API}/transfer"
    assert (api_as(ben) if end == "declined" else api).delete(ending).status_code == 204
    grant(corpus, ben, "manager")
    assert api_as(ben).post(f"{API}/transfer/accept").status_code == 403


def test_only_the_heir_hears_of_a_clash_of_names(api, api_as, corpus, ben, make_corpus):
    make_corpus(ben, "Manuals", text=None)
    assert api.put(f"{API}/transfer", json={"to": "ben"}).status_code == 204
    refusal = api_as(ben).post(f"{API}/transfer/accept").json()["detail"]
    assert "you already have a corpus named manuals" in refusal
    assert api.get(API).status_code == 200


def files_in(folder):
    return {path for path in folder.rglob("*") if path.is_file()}


def test_deleting_leaves_no_file_and_no_job(
    data_folder, api, client_as, ana, make_corpus, run_jobs
):
    make_corpus(ana, "kept")
    before = files_in(data_folder)
    make_corpus(ana)
    for content, review in [(tmx(), False), (tmx(), True), (b"<tmx", False)]:
        api.post(f"{API}/uploads", {"file": attached({"m.tmx": content}), "review": review})
    export = api.post(f"{API}/exports", json={"format": "tsv"}).json()["job"]
    run_jobs()
    assert api.get(f"/api/jobs/{export}/download").status_code == 200
    assert "Nothing is deleted" in client_as(ana).post(f"{SETTINGS}delete/", {"name": "x"}).text
    assert client_as(ana).post(f"{SETTINGS}delete/", {"name": "ana/manuals"}).status_code == 302
    assert files_in(data_folder) == before
    assert not Job.objects.exists()
    assert [resource.name for resource in Resource.objects.all()] == ["kept"]
    assert pairs_of(api, "ana/kept") == PAIRS


def test_what_a_late_writer_puts_back_is_swept_away(api, corpus, monkeypatch):
    assert api.delete(API).status_code == 204
    with corpus.repository():
        assert corpus.repository_path.exists()
    monkeypatch.setattr(erasure, "WATCHED", -erasure.WATCHED)
    erasure.sweep()
    assert not corpus.repository_path.exists()
    assert not Erasure.objects.exists()


def test_the_operator_hides_hands_over_and_erases(api, client_as, corpus, ben, make_user):
    admin = client_as(make_user("root", is_staff=True, is_superuser=True))
    api.put(f"{API}/grants/ben", json={"role": "reader"})
    api.post(f"{API}/links", json={})
    for model in ("corpus", "grant", "sharelink", "event"):
        assert "manuals" in admin.get(f"/admin/corpora/{model}/?q=manuals").text
    page = f"/admin/corpora/corpus/{corpus.pk}"
    admin.post(f"{page}/change/", {"owner": ben.pk, "visibility": "public"})
    assert str(Corpus.objects.get(visibility="public")) == "ben/manuals"
    assert [event.action for event in corpus.events.all()[:2]] == ["transfer", "visibility"]
    admin.post(f"{page}/delete/", {"post": "yes"})
    assert not Corpus.objects.exists()
    assert not corpus.repository_path.exists()
