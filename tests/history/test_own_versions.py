import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from corpora.history import merging
from corpora.models import Corpus
from corpora.writing import describe
from jobs.models import Job, State
from tests.fixtures.corpora import PAIRS, add_text, grant
from tests.history.conftest import API, PAGES, Editor, assert_whole
from tests.uploads.files import tmx


@pytest.fixture
def reader(corpus, ben, api_as):
    """Ben, in his own version."""
    grant(corpus, ben, "reader")
    api = api_as(ben)
    assert api.put(f"{API}/mine").status_code == 200
    yield Editor(api, "mine")
    assert_whole(corpus.repository_path)


def propose(reader):
    made = reader.api.post(f"{API}/proposals", json={"title": "Better words"})
    assert made.status_code == 201, made.content
    return made.json()["number"]


def merge(editor, reader, run_jobs, state="done"):
    path = f"proposals/{propose(reader)}/merge"
    return editor.run(run_jobs, "post", path, {"commit": reader.head}, state)


def targets(editor, langs="en,de"):
    return [target for _, target in editor.texts(langs)]


def test_starting_costs_no_space(corpus, ben, api_as):
    grant(corpus, ben, "reader")
    stored = [corpus.repository_path / "objects", corpus.index_path]
    before = [set(folder.rglob("*")) for folder in stored]
    api_as(ben).put(f"{API}/mine")
    assert Editor(api_as(ben), "mine").texts() == PAIRS
    assert [set(folder.rglob("*")) for folder in stored] == before


def test_changes_go_both_ways_more_than_once(editor, reader, run_jobs):
    for turn in "12":
        reader.edit(0, target=f"Ben {turn}")
        editor.edit(1, target=f"Ana {turn}")
        assert reader.api.get(f"{API}/mine").json()["behind"] == 1
        reader.run(run_jobs, "post", "mine/update")
        assert targets(reader)[:2] == [f"Ben {turn}", f"Ana {turn}"]
        assert f"Ben {turn}" not in targets(editor)
        editor.edit(1, target=f"Ana {turn} again")
        merge(editor, reader, run_jobs)
        assert targets(editor)[:2] == targets(reader)[:2] == [f"Ben {turn}", f"Ana {turn} again"]
        assert editor.kinds(editor.head) == ["edited"]
    assert [one["state"] for one in reader.api.get(f"{API}/proposals").json()["items"]] == [
        "merged"
    ] * 2
    assert reader.api.post(f"{API}/proposals", json={"title": "Again"}).status_code == 400


def test_an_unchanged_version_just_moves_on(editor, reader, run_jobs):
    commit = editor.edit(0, target="Neu")
    reader.run(run_jobs, "post", "mine/update")
    assert reader.head == commit


def test_a_later_description_is_no_change_of_ones_own(corpus, ana, reader, run_jobs):
    reader.edit(0, target="Ben")
    reader.edit(0, target=PAIRS[0][1])
    corpus.description = "A later description."
    describe(corpus, ana)
    reader.run(run_jobs, "post", "mine/update")
    standing = reader.api.get(f"{API}/mine").json()
    assert (standing["behind"], standing["changed"]) == (0, False)


def test_a_merge_that_is_killed_after_its_commit_finishes_next_time(
    editor, reader, run_jobs, monkeypatch
):
    reader.edit(0, target="Ben")
    with monkeypatch.context() as patch:
        patch.setattr(merging, "_finish", lambda *_: None)
        merge(editor, reader, run_jobs)
    merged = editor.head
    Job.objects.filter(kind="small-change").update(state=State.QUEUED)
    run_jobs()
    assert editor.head == reader.head == merged
    assert reader.api.get(f"{API}/proposals").json()["items"][0]["state"] == "merged"


def test_a_conflict_waits_for_a_choice(editor, reader, run_jobs, client_as, ana):
    for number in (0, 1):
        reader.edit(number, target=f"Ben {number}")
        editor.edit(number, target=f"Ana {number}")
    reader.edit(2, target="Ben 2")
    before = editor.head
    job = merge(editor, reader, run_jobs, "review")["id"]
    assert editor.head == before
    assert reader.api.get(f"{API}/conflicts/{job}").status_code == 404
    first, _ = editor.api.get(f"{API}/conflicts/{job}").json()["items"]
    sides = [first[side]["pairs"][0]["target"] for side in ("base", "own", "shared")]
    assert sides == [PAIRS[0][1], "Ben 0", "Ana 0"]
    page = client_as(ana).get(f"{PAGES}/conflicts/{job}/").text
    assert ("Ben 1" in page, "Ana 1" in page) == (True, True)
    client_as(ana).post(f"{PAGES}/conflicts/{job}/", {first["id"]: "own", "otherwise": "shared"})
    run_jobs()
    assert targets(editor) == ["Ben 0", "Ana 1", "Ben 2"]


def test_a_settled_conflict_does_not_come_back(editor, reader, run_jobs):
    reader.edit(0, target="Ben")
    editor.remove(0)
    job = reader.run(run_jobs, "post", "mine/update", state="review")["id"]
    reader.run(run_jobs, "post", f"conflicts/{job}", {"otherwise": "own"})
    merge(editor, reader, run_jobs)
    assert editor.texts() == [(PAIRS[0][0], "Ben"), *PAIRS[1:]]


def test_documents_and_language_codes_merge(corpus, editor, reader, run_jobs):
    add_text(corpus, [("Yes", "Ja")])
    reader.run(run_jobs, "post", "mine/update")
    reader.run(run_jobs, "delete", "documents/2-1-sample")
    reader.edit(0, target="Ben")
    add_text(corpus, [("No", "Nee")], ("en", "nl"))
    relabelling = {"old": "de", "new": "lb", "document": "1-1-sample"}
    editor.run(run_jobs, "post", "relabellings", relabelling)
    merge(editor, reader, run_jobs)
    assert editor.api.get(API).json()["pairs"] == {"en/lb": 3, "en/nl": 1}
    assert targets(editor, "en,lb")[0] == "Ben"


@pytest.mark.parametrize(("side", "uploads"), [("own", 1), ("shared", 0)])
def test_an_edit_in_a_removed_upload_conflicts(editor, reader, run_jobs, side, uploads):
    editor.api.post(f"{API}/uploads", {"file": SimpleUploadedFile("a.tmx", tmx([("Yes", "Ja")]))})
    run_jobs()
    reader.run(run_jobs, "post", "mine/update")
    reader.edit(3, target="Jawohl")
    editor.run(run_jobs, "delete", "uploads/2")
    job = merge(editor, reader, run_jobs, "review")["id"]
    editor.run(run_jobs, "post", f"conflicts/{job}", {"otherwise": side})
    assert targets(editor)[3:] == ["Jawohl"] * uploads
    assert editor.api.get(f"{API}/uploads").json()["count"] == uploads


def test_only_what_was_reviewed_is_merged(editor, reader, run_jobs):
    seen = reader.edit(0, target="Gut")
    address = f"{API}/proposals/{propose(reader)}"
    assert editor.api.get(f"{address}/changes").json()["commit"] == seen
    assert reader.api.post(f"{address}/merge", json={"commit": seen}).status_code == 403
    job = editor.api.post(f"{address}/merge", json={"commit": seen}).json()["job"]
    reader.edit(1, target="Ungesehen")
    run_jobs()
    assert "review it again" in editor.api.get(f"/api/jobs/{job}").json()["message"]
    assert editor.api.post(f"{address}/merge", json={"commit": seen}).status_code == 409
    assert editor.texts() == PAIRS


def test_declining_withdrawing_and_discarding(editor, reader):
    commit = reader.edit(0, target="Ben")
    editor.api.post(f"{API}/proposals/{propose(reader)}/decline", json={"reply": "Not now"})
    assert editor.api.get(f"{API}/proposals/1/changes").status_code == 409
    assert reader.api.post(f"{API}/proposals/{propose(reader)}/withdraw").status_code == 200
    propose(reader)
    assert reader.api.post(f"{API}/proposals", json={"title": "Twice"}).status_code == 409
    assert reader.api.delete(f"{API}/mine").status_code == 204
    told = [
        (one["state"], one["reply"]) for one in reader.api.get(f"{API}/proposals").json()["items"]
    ]
    assert told == [("withdrawn", ""), ("withdrawn", ""), ("declined", "Not now")]
    assert reader.api.get(f"{API}/pairs?commit={commit}").status_code == 404


def test_nobody_else_sees_a_version(corpus, editor, reader, make_user, api_as):
    commit = reader.edit(0, target="Geheim")
    number = propose(reader)
    grant(corpus, cem := make_user("cem"), "editor")
    for api in (editor.api, api_as(cem)):
        assert api.get(f"{API}/pairs?commit={commit}").status_code == 404
        assert api.get(f"{API}/commits/{commit}/changes").status_code == 404
        assert api.post(f"{API}/commits/{commit}/restore").status_code == 404
    assert api_as(cem).get(f"{API}/proposals/{number}/changes").status_code == 404
    assert api_as(cem).get(f"{API}/proposals").json()["count"] == 0
    assert "Geheim" in editor.api.get(f"{API}/proposals/{number}/changes").text
    grant(corpus, corpus.merge_proposals.get().author, "editor")
    release = reader.api.post(f"{API}/releases", json={"name": "v1", "commit": commit})
    assert release.status_code == 400


@pytest.mark.parametrize("how", ["revoked", "switched off"])
def test_access_to_a_version_ends_at_once(corpus, editor, reader, run_jobs, how):
    commit = reader.edit(0, target="Ben")
    editor.edit(0, target="Ana")
    pair, number = reader.pair(0), propose(reader)
    job = reader.run(run_jobs, "post", "mine/update", state="review")["id"]
    if how == "revoked":
        corpus.grants.all().delete()
    else:
        Corpus.objects.update(allow_own_versions=False)
    proposed = f"proposals/{number}/changes"
    for path in ("pairs?commit=mine", f"pairs?commit={commit}", f"conflicts/{job}", proposed):
        assert reader.api.get(f"{API}/{path}").status_code == 404
    assert reader.patch(pair, target="Mehr").status_code == 404
    assert reader.api.put(f"{API}/mine").status_code == (404 if how == "revoked" else 403)
    assert editor.api.get(f"{API}/{proposed}").status_code == 404
