import re

from playwright.sync_api import expect

from tests.annotation.examples import PARSED, written


def test_words_trees_and_their_links(page, people):
    api = people.api("linguist")
    about = {"description": "Parsed", "domain": "news", "provider": "Us", "licence": "MIT"}
    api.post("/api/corpora", json={"name": "trees", **about}).raise_for_status()
    files = {"file": ("a.conllu", written("conllu", PARSED))}
    api.wait(api.post("/api/corpora/linguist/trees/uploads", files=files).json()["job"])
    people.sign_in(page, "linguist")

    page.goto("/corpora/linguist/trees/annotation/")
    page.get_by_role("link", name="Train a dictionary").click()
    page.get_by_label("Lemmas and expressions").check()
    page.get_by_role("button", name="Train a dictionary").click()
    page.get_by_role("link", name="house", exact=True).click()
    expect(page.locator(".example mark").nth(1)).to_have_text(re.compile("Haus|Häuser"))

    page.goto("/corpora/linguist/trees/read/")
    linked = page.locator(".linked .form")
    for mode in ("Lemmas and tags", "Dependency trees"):
        with page.expect_navigation():
            page.get_by_role("link", name=mode).click()
        page.locator("#p2 .form", has_text="houses").hover()
        expect(linked).to_have_text(["houses", "Häuser"])
        page.mouse.move(0, 0)
        page.locator("#p2 .word").first.focus()
        page.keyboard.press("ArrowRight")
        expect(linked).to_have_text(["old", "alte"])
    expect(page.locator("#p3 .relation")).to_have_text(["nsubj", "root"] * 2)
