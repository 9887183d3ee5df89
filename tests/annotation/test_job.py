import pytest

from accounts.viewer import Viewer
from annotation.annotators.builtin import Builtin
from corpora import versions, writing
from corpora.models import Grant
from formats.model import Bitext, Document, Link, Sentence
from tests.fixtures.corpora import PAIRS, add_text, grant

C = "corpora/ana/manuals"


def lemmas(api, side="source", corpus=C):
    items = api.get(f"/api/{corpus}/words?langs=en,de").json()["items"]
    return [
        " ".join(word["attributes"]["lemma"] for word in item[side]["words"])
        if item[side]["annotated"]
        else None
        for item in items
    ]


def history(corpus):
    with corpus.repository() as repository:
        return [revision.summary for revision in repository.history(repository.head())]


def test_one_commit_adds_words_and_changes_no_text(api, corpus, finish):
    pairs, before = api.get(f"/api/{C}/pairs").json(), history(corpus)
    assert finish(f"{C}/annotation", langs="en")["message"] == "Annotated 3 sentences."
    assert history(corpus) == ["Annotate English with builtin", *before]
    assert api.get(f"/api/{C}/pairs").json() == pairs
    assert (lemmas(api)[0], lemmas(api, "target")[0]) == ("open the file .", None)
    counts = {
        row["lang"]: row["annotated"] for row in api.get(f"/api/{C}/annotation").json()["items"]
    }
    assert counts == {"en": 3, "de": 0}


def test_an_edit_loses_its_annotation_and_a_rerun_does_only_that(api, corpus, finish):
    finish(f"{C}/annotation", langs="en")
    assert (
        finish(f"{C}/annotation", langs="en")["message"] == "Every sentence is annotated already."
    )
    pair = api.get(f"/api/{C}/pairs").json()["items"][1]["id"]
    edit = {"source": "Saved works.", "base": versions.newest(corpus).commit}
    assert api.patch(f"/api/{C}/pairs/{pair}", json=edit).status_code == 200
    assert lemmas(api) == ["open the file .", None, "close the window ."]
    assert finish(f"{C}/annotation", langs="en")["message"] == "Annotated 1 sentence."
    assert lemmas(api)[1] == "save work ."
    assert (
        finish(f"{C}/annotation", langs="en", replace=True)["message"] == "Annotated 3 sentences."
    )


def test_what_happens_meanwhile_is_kept(api, corpus, ana, finish, monkeypatch):
    add_text(corpus, [("Gone soon", "Bald weg")])
    annotate = Builtin.annotate

    def while_others_write(*arguments):
        with writing.draft(corpus) as draft:
            first, second = draft.parts
            part = draft.read(first)
            part.texts["en"].rewrite("1", "Edited meanwhile")
            part.texts["de"].rewrite("2", "Auch das")
            draft.save(part)
            draft.remove(second)
            draft.commit(ana, "Edit")
        add_text(corpus, [("Added", "Neu")])
        return annotate(*arguments)

    monkeypatch.setattr(Builtin, "annotate", while_others_write)
    job = finish(f"{C}/annotation", langs="en")
    pairs = [
        (item["source"], item["target"]) for item in api.get(f"/api/{C}/pairs").json()["items"]
    ]
    expected = [("Edited meanwhile", PAIRS[0][1]), (PAIRS[1][0], "Auch das"), PAIRS[2]]
    assert pairs == [*expected, ("Added", "Neu")]
    assert lemmas(api) == [None, "save your work .", "close the window .", None]
    assert job["message"] == "Annotated 2 sentences."
    assert "edited meanwhile" in job["warnings"][0]


@pytest.mark.parametrize(
    ("script", "message"),
    [("exit 1", "ended with status 1"), ("echo Open", "returned 1 sentence for 3")],
)
def test_a_failing_tagger_commits_nothing(corpus, finish, tagger, script, message):
    """German, which comes first, is tagged well."""
    good = r"tr ' ' '\n' | sed 's/\.$/.\n/'"
    tagger(f"if [ $0 = de ]; then {good}; else {script}; fi", COLUMNS="word")
    before = history(corpus)
    job = finish(f"{C}/annotation", annotator="mine")
    assert (job["state"], history(corpus)) == ("failed", before)
    assert message in job["message"]
    assert finish(f"{C}/annotation", annotator="mine", langs=["de"])["state"] == "done"


def test_a_role_that_is_lost_meanwhile_stops_the_job(corpus, ben, api_as, run_jobs):
    grant(corpus, ben, "editor")
    api_as(ben).post(f"/api/{C}/annotation", json={})
    before = history(corpus)
    Grant.objects.all().delete()
    run_jobs()
    assert (ben.jobs.get().state, history(corpus)) == ("failed", before)


def test_a_reader_annotates_their_own_version(api, corpus, ben, api_as, run_jobs):
    grant(corpus, ben, "reader")
    with corpus.repository() as repository:
        repository.move(versions.own_branch(ben), None, shared := repository.head())
    job = api_as(ben).post(f"/api/{C}/annotation?commit=mine", json={"langs": "en"}).json()["job"]
    run_jobs()
    assert (
        versions.newest(corpus).commit == shared != versions.at(Viewer(ben), corpus, "mine").commit
    )
    assert api.get(f"/api/jobs/{job}").status_code == 404


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ({"langs": "fr"}, "has no text in fr; it has de, en"),
        ({"annotator": "rm -rf"}, "no annotator “rm -rf” for German"),
    ],
)
def test_bad_requests(api, corpus, body, message):
    response = api.post(f"/api/{C}/annotation", json=body)
    assert response.status_code == 400
    assert message in response.json()["detail"]


def test_a_side_of_two_sentences_has_the_words_of_both(api, make_corpus, ana, finish):
    english = Document("a", "text", "en", [Sentence("Dogs ran."), Sentence("Cats sat.")])
    german = Document("b", "text", "de", [Sentence("Alle liefen.")])
    make_corpus(ana, text=Bitext(english, german, [Link(("1", "2"), ("1",))]))
    finish(f"{C}/annotation", langs="en")
    assert lemmas(api) == ["dog run . cat sit ."]


def test_the_form(client_as, ana, corpus, run_jobs):
    client = client_as(ana)
    assert "builtin: words and lemmas" in client.get(f"/{C}/annotation/add/").text
    assert client.post(f"/{C}/annotation/add/", {"annotator": "builtin"}).status_code == 422
    client.post(f"/{C}/annotation/add/", {"annotator": "builtin", "langs": "en"})
    run_jobs()
    assert '<span class="lemma">open</span>' in client.get(f"/{C}/read/?words=tags").text
