import subprocess

import pytest

from selections.models import Selection
from tests.fixtures.corpora import add_text
from tests.selections.samples import BASIC, CLEAN, NOISY, recipe

pytestmark = pytest.mark.usefixtures("noisy")


def test_the_preview_counts_what_each_step_removes(api):
    found = api.post("/api/selections/preview", json=recipe(*BASIC)).json()
    assert (found["input"], found["output"]) == (7, 3)
    assert [(step["filter"], step["removed"]) for step in found["steps"]] == [
        (step["filter"], 1) for step in BASIC
    ]


def test_a_selection_gives_back_its_recipe_pinned(api, save, noisy):
    assert save(recipe(*BASIC, split={"dev": 1})) == "ana/picked"
    found = api.get("/api/selections/ana/picked").json()
    commit = api.get("/api/corpora/ana/noisy").json()["commit"]
    assert found["sources"] == [{"corpus": "ana/noisy", "commit": commit}]
    assert (found["version"], found["steps"], found["split"]) == (1, BASIC, {"dev": 1})
    assert [item["id"] for item in api.get("/api/selections").json()["items"]] == ["ana/picked"]


def test_an_export_straight_after_saving_has_the_kept_pairs(save, export):
    archive = export(save(recipe(*BASIC)))
    assert archive.namelist() == ["train.en", "train.de", "README.md"]
    assert archive.pairs() == CLEAN


@pytest.mark.parametrize("langs", ["en,de", ["eng", "DE"], ""])
def test_a_corpus_exports_all_its_pairs(export, langs):
    assert export("ana/noisy", kind="corpora", langs=langs).pairs() == NOISY


def test_a_corpus_exports_an_earlier_commit(api, export, noisy):
    commit = api.get("/api/corpora/ana/noisy").json()["commit"]
    add_text(noisy, [("Later", "Später")])
    assert export("ana/noisy", kind="corpora", commit=commit).pairs() == NOISY
    assert export("ana/noisy", kind="corpora").pairs()[-1] == ("Later", "Später")


def test_each_save_is_a_commit_with_the_recipe_and_its_links(api, save, run_jobs):
    save(recipe(*BASIC))
    second = api.put("/api/selections/ana/picked", json=recipe(BASIC[2], base=1, message="Less"))
    assert second.json()["version"] == 2
    run_jobs()

    def git(*words):
        command = ["git", "-C", Selection.objects.get().repository_path, *words]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout

    git("fsck", "--strict")
    assert git("log", "--format=%an %s").splitlines() == [
        "ana Save version 2",
        "ana Save version 1",
    ]
    assert (
        git("rev-parse", "HEAD").strip() == api.get("/api/selections/ana/picked").json()["commit"]
    )
    assert '"filter": "ratio"' in git("show", "HEAD~:selection.json")
    links = git("show", "HEAD~:links/train/00001.ces")
    assert [line for line in links.splitlines() if "xtargets" in line] == [
        f'<link xtargets="{number};{number}"/>' for number in (1, 2, 6)
    ]
    assert "/xml/eng/1-1-sample.xml" in links


def test_saving_the_same_again_makes_no_version_and_a_stale_base_is_refused(api, save):
    save(recipe(*BASIC))
    assert api.put("/api/selections/ana/picked", json=recipe(*BASIC)).json()["version"] == 1
    api.put("/api/selections/ana/picked", json=recipe())
    assert api.put("/api/selections/ana/picked", json=recipe(*BASIC, base=1)).status_code == 409


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (recipe({"filter": "lenght"}), "no filter “lenght”; there are length, ratio"),
        (recipe({"filter": "length", "maximum": 3}), "step 1 (length), maximum: there is no such"),
        (recipe({"filter": "length", "min": 5, "max": 2}), "min (5) is above max (2)"),
        (recipe(BASIC[0], {"filter": "ratio", "max": "x"}), "step 2 (ratio), max: should be a"),
        (recipe({"filter": "pattern", "pattern": "(a"}), "not a valid pattern: unclosed group"),
        (recipe({"filter": "pattern", "pattern": r"(a)\1"}), "backreferences are not supported"),
        (recipe({"filter": "pattern", "pattern": r"(\w{500}){500}"}), "too large"),
        (recipe({"filter": "ratio"}, langs=["en"]), "step 1 (ratio) needs two languages"),
        (recipe({"filter": "overlap", "text": "0" * 64}), "never uploaded"),
        (recipe("length"), "step 1: a step names its filter"),
        (recipe(langs=["en", "fr"]), "ana/noisy has no pairs in English and French"),
        (recipe(langs=["en", "en"]), "named twice"),
        (recipe(langs=["en", "de", "fr"]), "give two languages"),
        (recipe(sources=[]), "sources: should not be empty"),
        (recipe(sources=["noisy"]), "source 1, corpus: should be written owner/name"),
        (recipe(sources=[{"corpus": "ana/noisy", "document": "9-9-x"}]), "the document 9-9-x of"),
        (recipe(split={"dev": 5, "test": 5}), "holds out 10 for dev and test"),
        (recipe(split={"dev": 0.5, "test": 0.5}), "nothing to train on"),
        (recipe(split={"dev": -1}), "split, dev: should be greater"),
        (recipe(visibility="secret"), "visibility: should be"),
    ],
)
def test_a_bad_recipe_is_refused_with_its_cause(api, body, cause):
    response = api.post("/api/selections", json={"name": "bad", **body})
    assert response.status_code == 400
    assert cause in response.json()["detail"]
    assert not Selection.objects.exists()


def test_a_name_that_is_taken_is_refused(api, save):
    save(recipe())
    assert api.post("/api/selections", json={"name": "PICKED", **recipe()}).status_code == 409


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"format": "doc"}, "no format “doc”"),
        ({"format": "tmx", "tokenise": True}, "only a Moses export"),
        ({"format": "tsv", "langs": "en,fr"}, "no pairs in English and French"),
    ],
)
def test_a_bad_export_is_refused_before_a_job_starts(api, body, cause):
    response = api.post("/api/corpora/ana/noisy/exports", json=body)
    assert response.status_code == 400
    assert cause in response.json()["detail"]
