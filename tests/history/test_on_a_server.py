"""Many editors at once, and the whole way of a proposal in a browser."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from playwright.sync_api import expect

from benchmarks import client
from tests.fixtures.corpora import PAIRS
from tests.history.conftest import assert_whole
from tests.uploads.files import tmx


@pytest.fixture
def upload(people, tmp_path):
    def send(owner, pairs):
        (path := tmp_path / "manual.tmx").write_bytes(tmx(pairs))
        api = people.api(owner)
        return api, client.upload(api, "manuals", path)

    return send


def test_twenty_editors_lose_no_edit_and_two_on_one_pair_conflict(server, upload):
    api, corpus = upload("hedda", [(f"one {n}", f"eins {n}") for n in range(20)])

    def targets():
        return [pair["target"] for pair in api.get(f"{corpus}/pairs").json()["items"]]

    def at_once(numbers):
        base, ready = api.get(corpus).json()["commit"], Barrier(len(numbers))
        pairs = api.get(f"{corpus}/pairs").json()["items"]

        def edit(editor):
            with server.api() as own:
                own.headers = api.headers
                body = {"target": f"edit {editor} of {len(numbers)}", "base": base}
                ready.wait()
                return own.patch(f"{corpus}/pairs/{pairs[numbers[editor]]['id']}", json=body)

        with ThreadPoolExecutor(len(numbers)) as pool:
            return [response.status_code for response in pool.map(edit, range(len(numbers)))]

    assert at_once(range(20)) == [200] * 20
    assert targets() == [f"edit {n} of 20" for n in range(20)]
    statuses = at_once([7, 7])
    assert sorted(statuses) == [200, 409]
    assert targets()[7] == f"edit {statuses.index(200)} of 2"


def test_share_edit_own_version_propose_merge_restore(server, people, upload, new_page):
    api, corpus = upload("helga", PAIRS)
    manager, reader = new_page(), new_page()
    people.sign_in(manager, "helga")
    people.sign_in(reader, "hugo")

    def targets():
        return [pair["target"] for pair in api.get(f"{corpus}/pairs").json()["items"]]

    manager.goto("/corpora/helga/manuals/")
    manager.get_by_role("link", name="Share", exact=True).click()
    manager.get_by_label("Person or team").fill("hugo")
    manager.get_by_label("Person or team").press("Enter")
    expect(manager.get_by_role("link", name="hugo", exact=True)).to_be_visible()

    reader.goto("/corpora/helga/manuals/read/")
    reader.get_by_role("button", name="Edit in my version").click()
    expect(reader.get_by_text("This is your own version.")).to_be_visible()
    reader.get_by_text(PAIRS[0][1]).click()
    expect(reader.get_by_role("textbox", name="German")).to_be_focused()
    reader.get_by_role("textbox", name="German").fill("Öffne <b>die</b> Datei.")
    reader.keyboard.press("Enter")
    expect(reader.get_by_role("link", name="Edit no. 1")).to_be_focused()
    reader.keyboard.press("j")
    reader.keyboard.press("a")
    expect(reader.locator("#p2 .badge")).to_have_text("Approved")
    expect(reader.get_by_role("link", name="Edit no. 2")).to_be_focused()
    reader.keyboard.press("e")
    reader.get_by_role("textbox", name="German").fill("Verworfen")
    reader.keyboard.press("Escape")
    expect(reader.locator("#p2 [data-side=target]")).to_have_text(PAIRS[1][1])
    reader.get_by_role("link", name="Review and propose").click()
    reader.get_by_label("Title").fill("Less formal")
    reader.get_by_role("button", name="Propose these changes").click()
    expect(reader.get_by_role("button", name="Withdraw")).to_be_visible()
    assert targets() == [target for _, target in PAIRS]

    manager.goto("/corpora/helga/manuals/read/")
    manager.get_by_text(PAIRS[0][1]).click()
    manager.get_by_role("textbox", name="German").fill("Datei öffnen.")
    manager.get_by_role("button", name="Save").click()
    expect(manager.locator("#p1 [data-side=target]")).to_have_text("Datei öffnen.")
    manager.get_by_role("link", name="Proposals").click()
    manager.get_by_role("link", name="Less formal").click()
    expect(manager.locator("ins").first).to_contain_text("Öffne")
    manager.get_by_role("button", name="Merge").click()
    manager.get_by_role("radio", name="The proposal").check()
    manager.get_by_role("button", name="Merge with these choices").click()
    expect(manager.get_by_text("Merged by helga")).to_be_visible()
    assert targets()[0] == "Öffne <b>die</b> Datei."

    manager.get_by_role("link", name="History").click()
    manager.get_by_role("link", name="Add manual.tmx").click()
    manager.get_by_role("link", name="Restore this state").click()
    manager.get_by_role("button", name="Restore").click()
    expect(manager.get_by_role("heading", name="Restore the state", level=2)).to_be_visible()
    assert targets() == [target for _, target in PAIRS]
    for repository in (server.data / "corpora").glob("*.git"):
        assert_whole(repository)
