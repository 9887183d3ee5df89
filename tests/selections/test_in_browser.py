import re
import shlex
from pathlib import Path

from playwright.sync_api import expect

from benchmarks import client
from tests.selections.samples import CLEAN, NOISY, Export


def test_a_threshold_is_moved_and_the_selection_saved_shared_and_downloaded(
    people, new_page, tmp_path
):
    (table := tmp_path / "noisy.tsv").write_text("".join(f"{a}\t{b}\n" for a, b in NOISY))
    api = people.api("selma")
    corpus = client.upload(api, "noisy", table, langs="en,de")
    page, others = new_page(), new_page()
    people.sign_in(page, "selma")
    people.sign_in(others, "sven")

    page.goto("/selections/new/")
    page.get_by_label("Find a corpus or selection").fill("selma noisy")
    page.get_by_role("button", name="Add selma/noisy").click()
    expect(page.locator("#output")).to_have_text("3")
    ratio = page.get_by_role("region", name="Length ratio")
    ratio.get_by_text("What it removes").click()
    expect(ratio).to_contain_text("Kurz.")

    ratio.get_by_role("slider").fill("1.2")
    expect(page.locator("#output")).to_have_text("0")
    expect(ratio.get_by_label("Less than", exact=True)).to_have_value("1.2")
    expect(ratio.get_by_text("Speichern Sie Ihre Arbeit.")).to_be_visible()
    ratio.get_by_label("Less than", exact=True).fill("9")
    expect(page.locator("#output")).to_have_text("4")
    expect(ratio.get_by_label("Less than", exact=True)).to_be_focused()

    page.reload()
    expect(page.locator("#output")).to_have_text("4")
    ratio.get_by_label("Less than", exact=True).fill("3")
    page.get_by_role("switch", name="Duplicates").uncheck()
    expect(page.get_by_role("region", name="Duplicates")).to_contain_text("off")
    page.get_by_role("switch", name="Duplicates").check()
    expect(page.locator("#output")).to_have_text("3")
    page.locator("#save").get_by_label("Name").fill("clean")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("/selections/selma/clean/$"))
    link = page.get_by_label("Link to this version").input_value()
    assert others.goto(link).status == 404

    page.get_by_role("link", name="Share").click()
    page.locator("[name=holder]").fill("sven")
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_role("list", name="Who has access")).to_contain_text("sven")
    assert others.goto(link).status == 403
    api.put(f"{corpus}/grants/sven", json={"role": "reader"}).raise_for_status()

    others.goto(link)
    others.get_by_role("button", name="Export").click()
    with others.expect_download() as download:
        others.get_by_role("link", name="Download clean.v1.moses.zip").click()
    assert Export(Path(download.value.path()).read_bytes()).pairs() == CLEAN
    words = shlex.split(others.locator("#fetch").inner_text())
    address = words[words.index("&&") - 1]
    assert Export(people.api("sven").get(address).content).pairs() == CLEAN
