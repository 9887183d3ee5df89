import pytest

from corpora import writing
from corpora.models import Grant
from corpora.store.layout import PartKey
from formats.model import Bitext, Document, Link, Sentence
from tests.fixtures.corpora import PAIRS, add_text, grant
from tests.fixtures.engines import SHOUT, python_engine
from workbench.models import Consent, Project, Proposal

CORPUS = "/api/corpora/ana/manuals"
SHOUTED = [english.upper() for english, _ in PAIRS]


def change_source(api, number, text):
    base = api.get(CORPUS).json()["commit"]
    pair = f"{CORPUS}/pairs/1-1-sample.1.en.de.{number}.{number}"
    done = (
        api.patch(pair, json={"base": base, "source": text})
        if text
        else api.delete(f"{pair}?base={base}")
    )
    assert done.status_code == 200


def test_each_sentence_is_committed_with_its_origin(drafted, as_ben, corpus, stored):
    ben = as_ben("post_editor")
    assert drafted.drafts() == SHOUTED
    proposal = ben.propose(1, " OPEN  THE ARCHIVO.\n").json()
    assert (proposal["version"], proposal["by"], proposal["text"]) == (
        2,
        "ben",
        "OPEN THE ARCHIVO.",
    )
    ben.propose(2, "Guarde su trabajo.")
    assert ben.accept(1, 2).status_code == 403
    for number, version in (1, 2), (2, 2), (3, 1):
        assert drafted.accept(number, version).status_code == 204
    assert stored(corpus, "target") == []

    assert drafted.run("commits").message == "3 segments went into the corpus."
    assert stored(corpus, "target", "origin", "approved") == [
        ("OPEN THE ARCHIVO.", "post-edited", True),
        ("Guarde su trabajo.", "human", True),
        ("CLOSE THE WINDOW.", "machine", True),
    ]
    assert drafted.stages() == ["committed"] * 3
    assert drafted.api.get(CORPUS).json()["pairs"] == {"de/en": 3, "de/es": 3, "en/es": 3}
    assert stored(corpus, "origin", langs=("en", "de")) == [("human",)] * 3
    before = drafted.api.get(CORPUS).json()["commit"]
    assert drafted.run("commits").result["commit"] == before


def test_raw_drafts_can_go_in_first_and_be_corrected_later(drafted, corpus, stored):
    drafted.propose(2, "SAVE YOUR TRABAJO.")
    drafted.run("commits", take="edited")
    drafted.run("commits", take="drafted")
    assert stored(corpus, "target_ids", "origin", "approved") == [
        ("1", "machine", False),
        ("2", "post-edited", False),
        ("3", "machine", False),
    ]
    drafted.propose(1, "OPEN THE ARCHIVO.")
    assert drafted.stages() == ["edited", "committed", "committed"]
    drafted.accept(1, 2)
    drafted.api.delete(f"{drafted.url}/segments/1/accepted")
    assert drafted.stages()[0] == "committed"
    drafted.accept(1, 2)
    drafted.run("commits")
    assert stored(corpus, "target_ids", "target", "origin")[0] == (
        "1",
        "OPEN THE ARCHIVO.",
        "post-edited",
    )


def test_a_source_that_changes_or_goes_takes_its_acceptance_with_it(
    drafted, corpus, run_jobs, stored
):
    for number in 1, 2, 3:
        drafted.accept(number, 1)
    change_source(drafted.api, 1, "Open the door.")
    change_source(drafted.api, 2, None)
    add_text(corpus, [("Stop.", "Halt.")])
    run_jobs()
    found = [(one["number"], one["source"], one["stage"]) for one in drafted.segments()]
    assert found == [
        (1, "Open the door.", "open"),
        (3, PAIRS[2][0], "accepted"),
        (4, "Stop.", "open"),
    ]
    assert drafted.accept(1, 1).status_code == 409
    assert drafted.propose(1, "Abra el archivo.", revision=0).status_code == 409
    assert "has been removed" in drafted.propose(2, "Guarde.").json()["detail"]
    drafted.run("commits", take="drafted")
    assert stored(corpus, "target") == [(SHOUTED[2],)]
    drafted.run("pretranslations")
    assert drafted.drafts() == ["OPEN THE DOOR.", SHOUTED[2], "STOP."]


def test_a_change_in_the_last_moment_is_not_overwritten(drafted, corpus, stored, monkeypatch):
    drafted.accept(1, 1)
    monkeypatch.setattr("workbench.projects.syncing.catch_up", lambda *_: 0)
    change_source(drafted.api, 1, "Open the door.")
    assert drafted.run("commits").warnings == [
        "1 are left out: the corpus changed there in the meantime"
    ]
    assert stored(corpus, "target") == []


def test_a_removed_translation_does_not_come_back_by_itself(drafted, corpus, stored):
    drafted.accept(1, 1)
    base = drafted.run("commits").result["commit"]
    drafted.api.delete(f"{CORPUS}/pairs/1-1-sample.1.en.es.1.1?base={base}")
    drafted.run("commits")
    assert (stored(corpus, "target"), drafted.stages()[0]) == ([], "drafted")


def test_a_language_other_than_the_pivot_is_translated_by_its_links(
    spanish, make_corpus, ana, set_engines, stored
):
    def document(lang, *texts):
        return Document("a.txt", "text", lang, map(Sentence, texts))

    links = [Link(("1", "2"), ("1",)), Link((), ("2",)), Link(("3",), ("3", "4"))]
    bitext = Bitext(
        document("en", "A.", "B.", "C."), document("de", "ab.", "x.", "c.", "cc."), links
    )
    corpus = make_corpus(ana, text=bitext)
    set_engines(shout=SHOUT)
    assert "1 sentences are left out" in spanish.start("de", engines=["shout"]).warnings[0]
    spanish.run("commits", take="drafted")
    assert stored(corpus, "source", "target") == [("A. B.", "AB."), ("C.", "C. CC.")]
    assert stored(corpus, "source", "target", langs=("de", "es")) == [
        ("ab.", "AB."),
        ("c. cc.", "C. CC."),
    ]


def test_a_translation_of_several_sentences_is_left_to_the_link_editor(drafted, corpus, stored):
    drafted.run("commits", take="drafted")
    with writing.draft(corpus) as draft:
        part = draft.read(PartKey(1, 1, "sample"))
        part.links["es"][:2] = [Link(("1", "2"), ("1", "2"))]
        draft.save(part)
        draft.commit(corpus.owner, "Merge")
    drafted.run("pretranslations")
    drafted.propose(1, "Abra.")
    assert "link editor" in drafted.run("commits", take="edited").warnings[0]
    assert stored(corpus, "target")[0] == (" ".join(SHOUTED[:2]),)


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("sys.exit(3)", "stopped with status 3; see the server's log"),
        ("sys.exit()", "was sent 1 lines and returned 0"),
        ("import time; time.sleep(60)", "gave no answer in 1.5 seconds"),
    ],
)
def test_work_outlasts_an_engines_failure(spanish, corpus, set_engines, tmp_path, fault, cause):
    log = f"open({str(tmp_path / 'asked')!r}, 'a').write(lines[0])\nprint(lines[0].upper())"
    failing = python_engine(f"if 'Save' in lines[0]: {fault}\n{log}", batch=1, timeout=1.5)
    set_engines(mt=failing, other=SHOUT)
    job = spanish.start(engines=["mt", "other"])
    assert job.state == "failed"
    assert f"the engine mt {cause}. What is finished is kept" in job.message
    assert [len(one["proposals"]) for one in spanish.segments()] == [2, 1, 1]
    set_engines(mt=python_engine(log, batch=1), other=SHOUT)
    assert spanish.run("pretranslations").state == "done"
    assert [[p["by"] for p in one["proposals"]] for one in spanish.segments()] == [
        ["mt", "other"]
    ] * 3
    assert (tmp_path / "asked").read_text() == "".join(english for english, _ in PAIRS)


def test_private_text_goes_outside_only_while_its_manager_allows_it(
    spanish, corpus, set_engines, service, monkeypatch
):
    service.answer = lambda request: (200, {"translatedText": request.json["q"]})
    set_engines(cloud={"kind": "libretranslate", "url": service.url, "batch": 1})
    body = {"source": "en", "target": "es", "engines": ["cloud"]}
    assert "ana/manuals is private" in spanish.api.post(f"{CORPUS}/projects", json=body).text
    assert (Project.objects.count(), service.requests) == (0, [])

    spanish.api.put(f"{CORPUS}/outside-engines", json={"allowed": True})
    store = Proposal.objects.bulk_create
    monkeypatch.setattr(
        Proposal.objects, "bulk_create", lambda new: (store(new), Consent.objects.all().delete())
    )
    assert "ana/manuals is private" in spanish.start(engines=["cloud"]).message
    assert len(service.requests) == 1
    corpus.visibility = "public"
    corpus.save()
    assert spanish.run("pretranslations").state == "done"


def test_a_memorys_matches_are_for_its_readers_alone(
    spanish, as_ben, make_corpus, ana, ben, corpus, set_engines, stored, client_as
):
    text = [("Open the file.", "Abra el secreto."), ("Save your own work.", "Guarde el secreto.")]
    memory = make_corpus(ana, "memory", text, ("en", "es"))
    set_engines(shout=SHOUT)
    spanish.start(engines=["shout"], corpora=["ana/memory"])
    assert spanish.drafts() == ["Abra el secreto.", *SHOUTED[1:]]
    assert spanish.segments()[1]["proposals"][1]["score"] == 88
    spanish.api.post(f"{spanish.url}/replacements", json={"find": "el", "replace": "un"})
    spanish.accept(1, 3)

    editor = as_ben("editor")
    assert editor.drafts() == SHOUTED
    assert editor.segments(q="secreto") == []
    assert editor.accept(2, 1).status_code == 400
    for page in "", "segments/1/", "segments/2/", "settings/", "replace/?find=secreto", "feedback/":
        shown = client_as(ben).get(spanish.page + page).text
        assert "n secreto" not in shown
        assert "l secreto" not in shown
        assert "ana/memory" not in shown
    assert b"secreto" not in spanish.run("exports", format="mpm").path.read_bytes()
    assert "a memory that you may not read" in editor.run("commits").warnings[0]
    editor.api.put(editor.url, json={})
    assert Project.objects.get().memories.count() == 1

    grant(memory, ben, "reader")
    editor.run("commits")
    assert stored(corpus, "target", "origin") == [("Abra un secreto.", "human")]
    Grant.objects.filter(resource=memory).delete()
    assert [p["by"] for p in editor.segments()[1]["proposals"]] == ["shout"]


def test_without_an_engine_a_fuzzy_match_is_never_committed_unchecked(
    spanish, make_corpus, ana, stored
):
    rows = [("Open the file.", "Abra."), ("Open the file.", None), ("Open the files.", None)]
    corpus = make_corpus(ana, text=rows, langs=("en", "es"))
    spanish.start()
    assert spanish.stages() == ["committed", "drafted", "drafted"]
    assert "fuzzy match" in spanish.run("commits", take="drafted").warnings[0]
    assert stored(corpus, "source_ids", "target") == [("1", "Abra."), ("2", "Abra.")]


def test_ranges_bound_post_editors(drafted, as_ben):
    def assign(**body):
        return drafted.api.post(
            f"{drafted.url}/ranges", json={"user": "BEN", "first": 2, "last": 3} | body
        )

    as_ben("reader")
    assert "is not a post-editor" in assign().json()["detail"]
    ben = as_ben("post_editor")
    assert "between segments 1 and 3" in assign(last=4).json()["detail"]
    assert assign().json()["user"] == "ben"
    assert [ben.propose(number, "Sí.").status_code for number in (1, 2, 2)] == [403, 201, 201]
    assert [len(one["proposals"]) for one in ben.segments(show="mine")] == [2, 1]
    assert [one["number"] for one in ben.segments(show="todo")] == [3]
    replaced = ben.api.post(f"{ben.url}/replacements", json={"find": "the", "replace": "la"})
    assert replaced.json() == {"segments": 1}
    assert drafted.drafts() == [SHOUTED[0], "Sí.", "CLOSE La WINDOW."]
    assert drafted.stages() == ["drafted", "edited", "drafted"]


def test_a_reviewers_replacement_reaches_what_is_accepted(drafted, corpus, stored):
    drafted.propose(1, "Él abre (.*)")
    drafted.accept(1, 2)
    drafted.api.post(
        f"{drafted.url}/replacements", json={"find": "él abre (.*)", "replace": r"abra \1"}
    )
    drafted.run("commits")
    assert stored(corpus, "target") == [(r"Abra \1",)]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"target": "spa"}, "Spanish is already being added"),
        ({"target": "en"}, "must differ"),
        ({"source": "fr"}, "has no text in French"),
        ({"target": "klingon"}, "not a language code"),
        ({"engines": ["deepl"]}, "there is no engine “deepl”: choose from shout"),
    ],
)
def test_a_project_that_cannot_be_is_refused(drafted, body, cause):
    response = drafted.api.post(f"{CORPUS}/projects", json={"source": "en", "target": "it"} | body)
    assert cause in response.json()["detail"]
    assert Project.objects.count() == 1


def test_proposals_go_with_their_project_or_corpus(drafted, corpus, stored):
    drafted.accept(1, 1)
    drafted.run("commits")
    assert drafted.api.delete(drafted.url).status_code == 204
    assert (Proposal.objects.count(), len(stored(corpus, "target"))) == (0, 1)
    drafted.start(engines=["shout"])
    drafted.accept(2, 1)
    assert drafted.api.delete(CORPUS).status_code == 204
    assert Proposal.objects.count() == 0
