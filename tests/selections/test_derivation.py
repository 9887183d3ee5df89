"""Selections that build on others, and the access that comes with every source."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from corpora import versions, writing
from corpora.models import Grant
from corpora.store.layout import PartKey
from jobs.models import Job
from selections import counting, saving, warming
from selections.models import Selection
from tests.fixtures.corpora import add_text, grant
from tests.selections.samples import BASIC, CLEAN, NOISY, distinct, recipe

pytestmark = pytest.mark.usefixtures("noisy")
INNER = {"selection": "ana/inner"}
PAGES = ["", "versions/", "versions/compare/", "files/", "fork/"]


def test_a_selection_is_a_source_in_either_direction_and_for_one_language(save, export):
    save(recipe(*BASIC), "inner")
    assert export(save(recipe(sources=[INNER], langs=["de", "en"]))).pairs() == CLEAN
    alone = export(save(recipe(sources=[INNER], langs=["de"]), "german"))
    assert alone.namelist() == ["train.de", "README.md"]
    assert alone.lines("train.de") == [target for _, target in CLEAN]
    assert b"ana/noisy" in alone.read("README.md")


def test_the_test_part_of_another_selection_is_taken_or_removed(save, export):
    (held_out,) = export(save(recipe(*BASIC, split={"test": 1}), "inner")).pairs("test")
    assert export(save(recipe(sources=[INNER | {"part": "test"}]))).pairs() == [held_out]
    without = save(recipe({"filter": "overlap", **INNER, "part": "test"}), "without")
    assert export(without).pairs() == [pair for pair in NOISY if pair != held_out]


def test_a_test_set_is_uploaded_through_the_api(api, save, export):
    table = SimpleUploadedFile("test.tsv", b"Save your work.\tEgal.\nOther.\tKurz.\n")
    text = api.post("/api/selections/texts", {"file": table, "langs": "en,de"}).json()
    assert text["lines"] == 4
    pairs = export(save(recipe({"filter": "overlap", "text": text["text"]}))).pairs()
    assert set(NOISY) - set(pairs) == {NOISY[1], NOISY[4]}


def test_a_release_is_pinned_by_its_name(api, save, export, noisy):
    commit = versions.newest(noisy).commit
    with noisy.repository() as repository:
        repository.git.refs[b"refs/tags/v1"] = commit.encode()
    add_text(noisy, [("Later", "Später")])
    source = {"corpus": "ana/noisy", "release": "v1"}
    assert export(save(recipe(sources=[source]))).pairs() == NOISY
    assert api.get("/api/selections/ana/picked").json()["sources"] == [source | {"commit": commit}]


def test_a_hidden_source_answers_as_a_missing_one(api_as, ben, save):
    save(recipe(), "inner")
    for kind, hidden in [("corpus", "noisy"), ("selection", "inner")]:
        answers = [
            api_as(ben).post(
                "/api/selections/preview", json=recipe(sources=[{kind: f"ana/{name}"}])
            )
            for name in (hidden, "other")
        ]
        assert [answer.status_code for answer in answers] == [404, 404]
        assert answers[0].text.replace(hidden, "other") == answers[1].text


@pytest.mark.parametrize(
    "derived",
    [
        recipe(),
        recipe(sources=[INNER]),
        recipe({"filter": "overlap", **INNER}, sources=["ana/open"]),
    ],
)
def test_a_public_selection_shows_nothing_of_a_private_source(
    derived, save, make_corpus, ana, ben, api_as, client_as
):
    make_corpus(ana, "open", distinct(3), visibility="public")
    save(recipe(visibility="public"), "inner")
    save(derived | {"visibility": "public"})
    for user in (None, ben):
        assert api_as(user).get("/api/selections/ana/picked").status_code == 403
        started = api_as(user).post("/api/selections/ana/picked/exports", json={"format": "tsv"})
        assert started.status_code == 403
        for path in ["/selections/", *(f"/selections/ana/picked/{page}" for page in PAGES)]:
            text = client_as(user).get(path).text
            assert not any(word in text for word in ("noisy", "Datei", "kept of", "7 pairs"))


def test_a_private_selection_does_not_open_through_a_public_one(save, noisy, ben, api, api_as):
    grant(noisy, ben, "reader")
    save(recipe(), "inner")
    save(recipe(sources=[INNER], visibility="public"))
    assert api_as(ben).get("/api/selections/ana/picked").status_code == 403
    Selection.objects.get(name="inner").delete()
    assert api_as(ben).get("/api/selections/ana/picked").status_code == 403
    assert api.get("/api/selections/ana/picked").status_code == 200


@pytest.mark.parametrize("exported", ["selections/ben/picked", "corpora/ana/noisy"])
def test_revoking_a_grant_closes_exports_that_were_already_built(
    exported, save, noisy, ben, api_as, client_as, run_jobs
):
    grant(noisy, ben, "reader")
    api = api_as(ben)
    save(recipe(), client=api)
    job = api.post(f"/api/{exported}/exports", json={"format": "tsv"}).json()["job"]
    run_jobs()
    paths = [f"/api/jobs/{job}", f"/api/jobs/{job}/download"]
    assert [api.get(path).status_code for path in paths] == [200, 200]
    Grant.objects.all().delete()
    assert [api.get(path).status_code for path in paths] == [404, 404]
    assert client_as(ben).get(f"/exports/{job}/").status_code == 404
    assert api.get("/api/selections/ben/picked").status_code == 403
    assert "noisy" not in client_as(ben).get("/selections/ben/picked/edit/").text


def test_an_own_version_stays_its_owners(save, export, noisy, ben, api, api_as):
    grant(noisy, ben, "reader")
    branch = versions.own_branch(ben)
    with noisy.repository() as repository:
        repository.move(branch, None, repository.head())
    with writing.draft(noisy, branch) as draft:
        part = draft.read(PartKey(1, 1, "sample"))
        part.texts["de"].rewrite("1", "Meins.")
        draft.save(part)
        commit = draft.commit(ben, "Correct a sentence").commit
    own = recipe(sources=[{"corpus": "ana/noisy", "branch": "mine"}], visibility="public")
    assert export(save(own, client=api_as(ben)), client=api_as(ben)).pairs()[0][1] == "Meins."
    assert api.get("/api/selections/ben/picked").status_code == 403
    named = recipe(sources=[{"corpus": "ana/noisy", "commit": commit}])
    assert api.post("/api/selections/preview", json=named).status_code == 404


def test_a_reader_may_export_but_not_save(save, noisy, ben, api_as, client_as, export):
    save(recipe())
    assert api_as(ben).get("/api/selections/ana/picked").status_code == 404
    for resource in (noisy, Selection.objects.get()):
        grant(resource, ben, "reader")
    assert export(client=api_as(ben)).pairs() == NOISY
    assert api_as(ben).put("/api/selections/ana/picked", json=recipe()).status_code == 403
    for page in ("edit/", "update/", "versions/1/restore/", "files/", "settings/delete/"):
        assert client_as(ben).post(f"/selections/ana/picked/{page}").status_code == 403


def test_past_its_budget_the_funnel_comes_from_a_job(api, client_as, ana, run_jobs, monkeypatch):
    monkeypatch.setattr(counting, "API_SECONDS", 0)
    monkeypatch.setattr(counting, "PAGE_SECONDS", 0)
    started = api.post("/api/selections/preview", json=recipe(BASIC[2]))
    assert started.status_code == 202
    assert "<progress" in client_as(ana).get("/selections/new/?corpus=ana/noisy").text
    run_jobs()
    assert api.post("/api/selections/preview", json=recipe(BASIC[2])).json()["output"] == 6
    assert 'id="output">3<' in client_as(ana).get("/selections/new/?corpus=ana/noisy").text


def test_a_large_recipe_is_saved_unrun_and_its_export_waits_for_nothing(
    api, save, export, client_as, ana, monkeypatch
):
    monkeypatch.setattr(saving, "CHECK_SECONDS", 0)
    save(recipe(*BASIC))
    assert api.get("/api/selections/ana/picked").json()["funnel"] is None
    assert "<progress" in client_as(ana).get("/selections/ana/picked/").text
    Job.objects.update(state="cancelled")
    assert export().pairs() == CLEAN
    assert api.get("/api/selections/ana/picked").json()["funnel"]["output"] == 3


def test_a_large_import_is_measured_ahead_and_an_edit_starts_no_job(noisy, run_jobs, monkeypatch):
    monkeypatch.setattr(warming, "WORTH_A_JOB", 20)
    add_text(noisy, distinct(5))
    assert not Job.objects.exists()
    add_text(noisy, distinct(20))
    run_jobs()
    assert Job.objects.get().state == "done"
    assert list(noisy.index_path.glob("shards/*/de+en.letters.parquet"))
