import re

import pytest
from playwright.sync_api import expect

from benchmarks.server import Server
from tests.fixtures.engines import write_engines
from tests.fixtures.server import People, own_database
from workbench.engines.registry import VARIABLE

TEXT = "Open the file before you start.\nThe dog eats in the garden.\nThe red house is very big.\n"


@pytest.fixture(scope="module")
def server(tmp_path_factory, apertium):
    """Engines are the operator's setting, so this takes a server of its own."""
    folder = tmp_path_factory.mktemp("workbench")
    engines = {VARIABLE: str(write_engines(folder, {"Apertium": apertium}))}
    with own_database() as env, Server(folder / "data", "--workers", "1", env=env | engines) as one:
        yield one


def test_spanish_is_added_with_apertium_post_edited_approved_and_scored(server, new_page):
    people, manager, editor = People(server), new_page(), new_page()
    people.sign_in(manager, "ana")
    people.sign_in(editor, "ben")
    api, corpus = people.api("ana"), "/api/corpora/ana/notes"
    about = {"description": "Notes", "domain": "home", "provider": "Ana", "licence": "MIT"}
    api.post("/api/corpora", json={"name": "notes", **about})
    api.wait(
        api.post(f"{corpus}/uploads", {"langs": "en"}, files={"file": ("a.txt", TEXT)}).json()[
            "job"
        ]
    )
    api.put(f"{corpus}/grants/ben", json={"role": "post-editor"})

    manager.goto("/corpora/ana/notes/")
    manager.get_by_role("link", name="Translate").click()
    manager.get_by_role("link", name="Add a language").click()
    manager.get_by_label("New language").fill("es")
    manager.get_by_label("Apertium").check()
    manager.get_by_role("button", name="Start and pre-translate").click()
    expect(manager.get_by_text("El perro come en el jardín.")).to_be_visible()
    api.post(f"{corpus}/projects/es/terms", json=[{"source": "file", "target": "archivo"}])

    editor.goto("/workbench/")
    editor.get_by_role("link", name="ana/notes in Spanish").click()
    editor.get_by_role("link", name="Post-edit").click()
    box, keys = editor.get_by_label("Translation"), editor.keyboard
    expect(box).to_be_focused()
    expect(box).to_have_value(re.compile("lima"))
    keys.press("Alt+c")
    expect(box).to_have_value("Open the file before you start.")
    keys.press("Control+a")
    keys.type("Abra el ")
    keys.press("Alt+g")
    keys.type(" antes de empezar.")
    keys.press("Alt+ArrowDown")
    expect(box).to_have_value("El perro come en el jardín.")
    keys.type(" Oops")
    keys.press("Alt+1")
    keys.press("Enter")
    expect(box).to_have_value("La casa roja es muy grande.")
    expect(editor).to_have_url(re.compile("/segments/3/"))
    keys.press("Enter")
    expect(editor.get_by_text("Nothing is left to post-edit.")).to_be_visible()

    manager.reload()
    manager.get_by_role("link", name="Review 3").click()
    expect(manager.get_by_label("Translation")).to_have_value("Abra el archivo antes de empezar.")
    manager.get_by_role("button", name="Accept version 2").click()
    for number in 2, 3:
        expect(manager.get_by_role("heading", name=f"Segment {number}")).to_be_visible()
        manager.keyboard.press("Enter")
    manager.get_by_role("link", name="Commit").click()
    manager.get_by_role("button", name="Commit to the corpus").click()
    expect(manager.get_by_text("3 segments went into the corpus.")).to_be_visible()
    pairs = api.get(f"{corpus}/pairs?langs=en,es").json()["items"]
    assert [pair["target"] for pair in pairs] == [
        "Abra el archivo antes de empezar.",
        "El perro come en el jardín.",
        "La casa roja es muy grande.",
    ]

    manager.get_by_role("link", name="MT feedback").click()
    expect(manager.locator("summary", has_text="lima")).to_be_visible()
    manager.get_by_role("button", name="Score against the post-edits").click()
    bleu = manager.get_by_role("row", name="Apertium").get_by_role("cell").first
    assert 40 < float(bleu.inner_text()) < 100
    manager.get_by_role("link", name="Sentences").click()
    expect(manager.get_by_role("listitem").first.locator("ins").first).to_contain_text("Abra")
    manager.get_by_role("slider").press("ArrowRight")
    expect(manager.get_by_text("60% characters")).to_be_visible()
    expect(manager.get_by_role("slider")).to_be_focused()
