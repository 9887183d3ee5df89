from dataclasses import replace

import pytest

from tests.corpora.samples import bitext
from tests.fixtures.corpora import PAIRS, grant
from tests.history.conftest import API, PAGES, Editor, assert_whole

HTMX = {"HX-Request": "true"}
THREE = [("One", "Eins", "Un"), ("Two", "Zwei", "Deux")]


def test_an_edit_is_cleaned_committed_and_leaves_the_past_alone(corpus, editor):
    before = editor.pair(1)
    commit = editor.edit(1, target=" Sichern\n Sie\x07 alles. ")
    assert editor.texts() == [PAIRS[0], ("Save your work.", "Sichern Sie alles."), PAIRS[2]]
    assert editor.pair(1)["id"] == before["id"]
    assert editor.api.get(API).json()["commit"] == commit
    assert editor.texts(commit=before["commit"]) == PAIRS
    assert_whole(corpus.repository_path)


def test_the_id_says_which_side_is_the_source(corpus, editor):
    editor.edit(0, "de,en", source="Datei öffnen.")
    assert editor.texts()[0] == ("Open the file.", "Datei öffnen.")


def test_only_a_change_to_the_same_pair_conflicts(corpus, editor):
    first, second, third = (editor.pair(number) for number in range(3))
    editor.edit(0, source="Open it.")
    editor.edit(1, approved=True)
    editor.remove(2)
    assert editor.patch(second, target="Sichern.").status_code == 200
    assert editor.pair(1)["approved"]
    assert editor.patch(first, target="Auf.").status_code == 409
    assert editor.patch(first, approved=True).status_code == 409
    assert "removed" in editor.patch(third, target="Zu.").json()["detail"]
    assert editor.texts() == [("Open it.", PAIRS[0][1]), ("Save your work.", "Sichern.")]


@pytest.mark.parametrize(
    ("fields", "status", "cause"),
    [
        ({"target": " \n"}, 422, "empty"),
        ({"target": "x" * 101}, 422, "CORPUSHUB_MAX_SEGMENT_BYTES"),
        ({}, 400, "nothing to change"),
        ({"rating": 6}, 422, "rating"),
        ({"label": "odd"}, 422, "misaligned"),
        ({"target": "x", "base": "f" * 40}, 400, "base"),
        ({"target": "x", "base": ""}, 400, "base"),
    ],
)
def test_a_bad_change_is_refused_with_its_cause(corpus, editor, settings, fields, status, cause):
    settings.LIMITS = replace(settings.LIMITS, segment_bytes=100)
    response = editor.patch(editor.pair(0), **fields)
    assert (response.status_code, cause in response.json()["detail"]) == (status, True)
    assert editor.texts() == PAIRS


@pytest.mark.parametrize(
    "end",
    ["", ".1.en.de.9.9", ".2.en.de.1.1", ".1.en.fr.1.1", ".1.en.en.1.1", ".1...1.", ".1.zzz..1."],
)
def test_an_unknown_id_is_not_found(corpus, editor, end):
    pair = editor.pair(0) | {"id": f"1-1-sample{end}"}
    response = editor.patch(pair, source="x")
    assert (response.status_code, "no pair" in response.json()["detail"]) == (404, True)
    assert editor.api.get(f"{API}/pairs/{pair['id']}").status_code == 404


def test_readers_outsiders_and_the_past_cannot_write(corpus, editor, ben, api_as):
    pair = editor.pair(0)
    assert Editor(api_as(ben)).patch(pair, target="x").status_code == 404
    grant(corpus, ben, "reader")
    assert Editor(api_as(ben)).patch(pair, target="x").status_code == 403
    assert Editor(editor.api, pair["commit"]).patch(pair, target="x").status_code == 403


def test_an_edit_of_several_sentences_keeps_each_in_its_place(make_corpus, ana, editor):
    make_corpus(ana, text=bitext(["It rains.", "We stay."], ["Regen, wir bleiben."], ["1 2;1"]))
    editor.edit(0, source="It pours. So we stay in.")
    assert editor.texts("en") == [("It pours.", ""), ("So we stay in.", "")]


@pytest.mark.parametrize("langs", ["en,de", "de,en", "de,fr", "fr,de"])
def test_marks_belong_to_one_pair_of_languages(make_corpus, ana, editor, langs):
    make_corpus(ana, text=THREE, langs=("en", "de", "fr"))
    marks = {"approved": True, "banned": True, "rating": 4, "label": "misaligned"}
    blank = {"approved": False, "banned": False, "rating": None, "label": None}
    editor.edit(1, langs, **marks)
    assert marks.items() <= editor.pair(1, ",".join(langs.split(",")[::-1])).items()
    assert blank.items() <= editor.pair(0, langs).items()
    assert blank.items() <= editor.pair(1, "en,fr").items()
    editor.edit(1, langs, **blank)
    assert blank.items() <= editor.pair(1, langs).items()


def test_removing_a_pair_keeps_other_translations(make_corpus, ana, editor):
    make_corpus(ana, text=THREE, langs=("en", "de", "fr"))
    editor.remove(0)
    assert editor.texts() == [("Two", "Zwei")]
    assert editor.texts("en,fr") == [("One", "Un"), ("Two", "Deux")]
    editor.remove(0, "fr,en")
    assert editor.texts("en") == [("Two", "")]
    editor.remove(0, "en")
    assert editor.texts("de,fr") == [("Zwei", "Deux")]
    editor.remove(0, "de,fr")
    editor.remove(0, "de")
    assert editor.api.get(f"{API}/documents").json()["count"] == 0


def fields_of(pair, **typed):
    return {"base": pair["commit"], "source": pair["source"], "target": pair["target"], **typed}


def test_the_form_works_with_and_without_htmx(corpus, editor, client_as, ana):
    client, pair = client_as(ana), editor.pair(1)
    address = f"{PAGES}/pairs/{pair['id']}/edit/?langs=en,de"
    assert "<html" in client.get(address).text
    assert client.get(address, headers=HTMX).text.startswith("<tr")
    editor.edit(1, rating=2)
    saved = client.post(address, fields_of(pair, target="<b>Neu</b>"), headers=HTMX)
    assert "&lt;b&gt;Neu&lt;/b&gt;" in saved.text
    assert "Rated 2 of 5" in saved.text
    saved = client.post(address, fields_of(editor.pair(1), banned="on"))
    assert saved.url == f"{PAGES}/read/?langs=en,de#p2"
    assert editor.pair(1)["banned"]
    empty = client.post(address, fields_of(editor.pair(1), source="Kept", target=""))
    assert (empty.status_code, "Kept" in empty.text, "empty" in empty.text) == (422, True, True)


def test_a_conflict_shows_both_texts_and_saves_on_the_second_try(corpus, editor, client_as, ana):
    client, pair = client_as(ana), editor.pair(0)
    address = f"{PAGES}/pairs/{pair['id']}/edit/"
    editor.edit(0, source="Open the folder.")
    refused = client.post(address, fields_of(pair, target="Mein Text"), headers=HTMX)
    assert refused.status_code == 409
    assert "<del>file</del><ins>folder</ins>" in refused.text
    form = refused.context["form"]
    again = {side: form[side].value() for side in ("source", "target")}
    client.post(address, again | {"base": refused.context["base"].commit})
    assert editor.texts()[0] == ("Open the folder.", "Mein Text")


def test_what_was_typed_outlasts_the_pair(corpus, editor, client_as, ana):
    pair = editor.pair(0)
    editor.remove(0)
    address = f"{PAGES}/pairs/{pair['id']}/edit/"
    refused = client_as(ana).post(address, fields_of(pair, target="Mein Text"))
    assert (refused.status_code, "Mein Text" in refused.text) == (409, True)


def test_approving_and_removing_by_page(corpus, editor, client_as, ana):
    client, pair = client_as(ana), editor.pair(0)
    address = f"{PAGES}/pairs/{pair['id']}"
    row = client.post(f"{address}/approve/", {"base": pair["commit"], "approved": 1}, headers=HTMX)
    assert 'name="approved" value="" aria-pressed="true"' in row.text
    assert "Remove this pair?" in client.get(f"{address}/remove/").text
    client.post(f"{address}/remove/", {"base": pair["commit"]})
    assert editor.texts() == PAIRS[1:]
