import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from corpora.history import comparing
from corpora.history.rewriting import Rewrite
from corpora.store import parts
from corpora.writing import describe
from jobs.models import Job, State
from tests.corpora.samples import bitext
from tests.fixtures.corpora import PAIRS, add_text, grant
from tests.history.conftest import API, PAGES, Editor, assert_whole
from tests.uploads.files import tmx

NUMBERED = [(f"one {n}", f"eins {n}") for n in range(125)]


def test_each_step_is_listed_with_its_author_and_its_words(corpus, editor, ben, api_as, client_as):
    grant(corpus, ben, "editor")
    commit = Editor(api_as(ben)).edit(0, target="Öffnen Sie die <Akte>.")
    steps = editor.api.get(f"{API}/commits").json()
    assert [(step["author"], step["summary"]) for step in steps["items"]] == [
        ("ben", "Edit a pair in sample.tmx"),
        ("ana", "Add sample.tmx"),
    ]
    assert f"/history/{commit}/" in client_as(ben).get(f"{PAGES}/history/").text
    page = client_as(ben).get(f"{PAGES}/history/{commit}/").text
    assert "<del>Datei</del><ins>&lt;Akte&gt;</ins>" in page
    assert "Save your work" not in page


def test_each_kind_of_change_is_told(make_corpus, ana, editor, client_as):
    make_corpus(
        ana, text=[("One", "Eins", "Un"), ("Two", "Zwei", "Deux")], langs=("en", "de", "fr")
    )
    assert editor.kinds(editor.edit(0, source="1")) == ["edited"]
    assert editor.kinds(editor.edit(0, rating=3)) == ["marked"]
    (change,) = editor.changes(commit := editor.edit(1, "fr,de", banned=True))
    assert (change["after"][0]["source"], change["after"][0]["marks"]) == (
        "Zwei",
        {"banned": "ana"},
    )
    assert "Banned" in client_as(ana).get(f"{PAGES}/history/{commit}/").text
    editor.remove(0)
    assert editor.kinds(editor.head) == ["removed"]


def test_a_large_commit_is_paged_and_opens_only_the_parts_shown(
    small_parts, make_corpus, ana, editor, monkeypatch
):
    make_corpus(ana, text=NUMBERED)
    assert [change["after"][0]["source"] for change in editor.changes(editor.head)] == [
        source for source, _ in NUMBERED
    ]
    opened = []
    monkeypatch.setattr(
        comparing, "read_part", lambda *given: opened.append(1) or parts.read_part(*given)
    )
    address = f"{API}/commits/{editor.head}/changes"
    assert editor.api.get(address).json()["next"] == "5-0"
    assert len(opened) == 5
    assert editor.api.get(f"{address}?start=x").status_code == 400


def test_restoring_is_a_new_commit_that_keeps_the_description(corpus, editor, run_jobs, ana):
    past = editor.head
    editor.edit(0, target="Neu")
    add_text(corpus, [("Yes", "Oui")], ("en", "fr"))
    corpus.description = "A later description."
    latest = describe(corpus, ana).commit
    editor.run(run_jobs, "post", f"commits/{past}/restore")
    assert editor.texts() == PAIRS
    assert editor.api.get(API).json()["pairs"] == {"de/en": 3}
    with corpus.repository() as repository:
        assert repository.revision(editor.head).parents == (latest,)
        assert repository.find(editor.head, "xml") == repository.find(past, "xml")
        assert b"later" in repository.read(repository.find(editor.head, "README.md"))
    assert_whole(corpus.repository_path)


def test_a_release_names_a_state(corpus, editor, ben, api_as, client_as, ana):
    made = editor.api.post(f"{API}/releases", json={"name": "v1.0"})
    assert made.json() == {"name": "v1.0", "commit": editor.head}
    editor.edit(0, target="Neu")
    assert editor.texts(commit="v1.0") == PAIRS
    assert editor.api.post(f"{API}/releases", json={"name": "V1.0"}).status_code == 409
    client_as(ana).post(f"{PAGES}/history/{editor.head}/release/", {"name": "20240506"})
    assert editor.api.get(f"{API}/releases").json()["count"] == 2
    assert_whole(corpus.repository_path)
    grant(corpus, ben, "editor")
    assert api_as(ben).delete(f"{API}/releases/v1.0").status_code == 403
    assert editor.api.delete(f"{API}/releases/v1.0").status_code == 204
    assert editor.api.get(f"{API}/pairs?commit=v1.0").status_code == 404


def test_names_that_git_or_people_would_misread_are_refused(corpus, api):
    for name in [
        "",
        "Mine",
        "a" * 40,
        "1" * 40,
        "1afae20",
        "a..b",
        "v1.",
        "x.lock",
        "../x",
        "HEAD",
    ]:
        assert api.post(f"{API}/releases", json={"name": name}).status_code == 400, name


def test_removing_a_document_or_an_upload(make_corpus, ana, editor, run_jobs):
    corpus = make_corpus(ana)
    files = [SimpleUploadedFile(f"{n}.tmx", tmx([(f"Text {n}", f"Satz {n}")])) for n in "ab"]
    editor.api.post(f"{API}/uploads", {"file": files})
    run_jobs()
    whole = editor.head
    editor.run(run_jobs, "delete", "documents/2-1-a")
    assert editor.texts() == [*PAIRS, ("Text b", "Satz b")]
    editor.run(run_jobs, "delete", "uploads/2")
    assert editor.texts() == PAIRS
    with corpus.repository() as repository:
        assert not repository.files(editor.head, "raw") | repository.files(editor.head, "logs")
    assert editor.api.delete(f"{API}/uploads/2").status_code == 404
    assert editor.api.delete(f"{API}/documents/2-1-a").status_code == 404
    editor.run(run_jobs, "post", f"commits/{whole}/restore")
    assert editor.api.get(f"{API}/uploads").json()["count"] == 1


@pytest.mark.parametrize(
    ("asked", "result"),
    [
        ({"find": "a.", "replace": "$1\\1"}, ("$1\\1 ab A. 12", "$1\\1")),
        ({"find": "a.", "replace": "x", "ignore_case": True, "lang": "eng"}, ("x ab x 12", "a.")),
        (
            {"find": r"(\d)(?P<b>\d)", "replace": r"${b}$1x\1$", "pattern": True},
            ("a. ab A. 21x1$", "a."),
        ),
        ({"find": "ab", "replace": "$"}, ("a. $ A. 12", "a.")),
        ({"find": "a.", "replace": "\n"}, ("ab A. 12", "a.")),
    ],
)
def test_replacing_does_what_its_preview_shows(make_corpus, ana, editor, run_jobs, asked, result):
    make_corpus(ana, text=[("a. ab A. 12", "a.")])
    preview = editor.api.post(f"{API}/replacements/preview", json=asked).json()
    editor.run(run_jobs, "post", "replacements", asked)
    assert editor.texts() == [result]
    shown = {hit["lang"]: hit["after"] for hit in preview["items"] if hit["after"]}
    assert (shown["en"], shown.get("de", "a.")) == result


def test_a_pattern_sees_one_sentence_at_a_time(make_corpus, ana, editor, run_jobs):
    make_corpus(ana, text=bitext(["So.", "So on."], ["Und."], ["1 2;1"]))
    asked = {"find": "^So", "replace": "Thus", "pattern": True}
    assert editor.api.post(f"{API}/replacements/preview", json=asked).json()["count"] == 2
    editor.run(run_jobs, "post", "replacements", asked)
    assert editor.texts() == [("Thus. Thus on.", "Und.")]


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"find": ""}, "1 to 1,000"),
        ({"find": "a)(b", "pattern": True}, "not valid"),
        ({"find": r"(a)\1", "pattern": True}, "backreferences"),
        ({"find": "a", "replace": r"\2", "pattern": True}, "no such group"),
        ({"find": "a", "lang": "fr"}, "de, en"),
    ],
)
def test_a_bad_replacement_is_refused(corpus, api, asked, cause):
    response = api.post(f"{API}/replacements", json={"replace": "", **asked})
    assert (response.status_code, cause in response.json()["detail"]) == (400, True)


def test_a_job_that_runs_twice_commits_once(corpus, editor, run_jobs):
    job = editor.run(run_jobs, "post", "replacements", {"find": "file", "replace": "file file"})
    Job.objects.filter(pk=job["id"]).update(state=State.QUEUED)
    run_jobs()
    assert editor.texts()[0][0] == "Open the file file."


def test_an_edit_made_while_a_job_works_is_kept(
    small_parts, make_corpus, ana, editor, run_jobs, monkeypatch
):
    make_corpus(ana, text=NUMBERED[:25])
    waiting, progress = [lambda: editor.edit(0, source="one more")], Rewrite.progress

    def meanwhile(work, fraction):
        if fraction > 0.5 and waiting:
            waiting.pop()()
        progress(work, fraction)

    monkeypatch.setattr(Rewrite, "progress", meanwhile)
    job = editor.run(run_jobs, "post", "replacements", {"find": "one", "replace": "one one"})
    assert [source for source, _ in editor.texts()[:2]] == ["one one more", "one one 1"]
    assert job["message"] == "Changed 25 sentences."


def test_a_job_asks_again_for_the_right_to_write(corpus, ben, api_as, run_jobs, editor):
    grant(corpus, ben, "editor")
    job = api_as(ben).post(f"{API}/replacements", json={"find": "e", "replace": "x"}).json()["job"]
    grant(corpus, ben, "reader")
    run_jobs()
    assert editor.texts() == PAIRS
    assert api_as(ben).get(f"/api/jobs/{job}").status_code == 404


def test_relabelling_keeps_text_links_and_marks(make_corpus, ana, editor, run_jobs):
    corpus = make_corpus(ana, text=[("One", "Een", "Un")], langs=("en", "de", "fr"))
    editor.edit(0, "de,fr", rating=5)
    editor.run(run_jobs, "post", "relabellings", {"old": "ger", "new": "nl"})
    assert editor.api.get(API).json()["pairs"] == {"en/fr": 1, "en/nl": 1, "fr/nl": 1}
    assert editor.pair(0, "nl,fr")["rating"] == 5
    assert [change["note"] for change in editor.changes(editor.head)] == [
        "The German text is now labelled Dutch."
    ]
    refused = editor.api.post(f"{API}/relabellings", json={"old": "en", "new": "fr"})
    assert "swap" in refused.json()["detail"]
    editor.run(run_jobs, "post", "relabellings", {"old": "en", "new": "fr", "swap": True})
    assert editor.texts("fr,en") == [("One", "Un")]
    with corpus.repository() as repository:
        assert not [path for path in repository.files(editor.head) if "deu" in path]


def test_the_pages_of_replacing_and_relabelling(corpus, editor, client_as, ana, run_jobs):
    client, asked = client_as(ana), {"find": "Sie ", "replace": "<du> "}
    preview = client.get(f"{PAGES}/read/replace/", asked).text
    assert "3 sentences match" in preview
    assert "<ins>&lt;du&gt;</ins>" in preview
    assert "not valid" in client.get(f"{PAGES}/read/replace/", {"find": "(", "pattern": "on"}).text
    client.post(f"{PAGES}/read/replace/", asked)
    run_jobs()
    refused = client.post(f"{PAGES}/read/relabel/", {"old": "de", "new": "?"})
    assert "not a language code" in refused.text
    client.post(f"{PAGES}/read/relabel/", {"old": "de", "new": "de-AT", "document": "1-1-sample"})
    run_jobs()
    assert editor.texts("en,de-AT")[0][1] == "Öffnen <du> die Datei."
