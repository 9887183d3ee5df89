"""From a heap of documents to an export, as a person does it."""

import zipfile

from playwright.sync_api import expect

from tests.fixtures.corpora import METADATA
from tests.uploads import documents
from tests.uploads.files import zipped


def begin(people, page, name):
    fields = {"name": name, "description": "Minutes.", **METADATA}
    people.api("linker").post("/api/corpora", json=fields).raise_for_status()
    people.sign_in(page, "linker")
    page.goto(f"/corpora/linker/{name}/upload/")
    page.get_by_label("Languages").fill("en,de")
    page.get_by_label("Origin").select_option("human")


def test_upload_confirm_correct_undo_realign_export(people, page):
    members = {"x1.docx": documents.docx("a", "en"), "x2.docx": documents.docx("b", "en")}
    members |= {"q7.pdf": documents.pdf("a", "de"), "k3.pdf": documents.pdf("b", "de")}
    begin(people, page, "minutes")
    heap = {"name": "heap.zip", "mimeType": "application/zip", "buffer": zipped(members)}
    page.locator("[name=file]").set_input_files(heap)
    page.get_by_role("button", name="Upload", exact=True).click()
    expect(page.locator("#pairs tr", has_text="x1.docx")).to_contain_text("q7.pdf", timeout=90_000)
    page.get_by_role("button", name="Confirm all").click()
    expect(page.locator("#pairs [value=confirm]:checked")).to_have_count(2)
    page.get_by_role("button", name="Accept").click()
    page.get_by_role("link", name="Alignment", exact=True).click()
    page.locator("tr", has_text="x1.docx + q7.pdf").get_by_role("link", name="Edit links").click()

    rows, said = page.locator("table.links tbody tr"), page.locator(".said")
    expect(rows.first).to_be_visible()
    size = rows.count()
    page.keyboard.type("cm")
    expect(rows).to_have_count(size - 1)
    expect(rows.first).to_contain_text("Confirmed")
    page.get_by_role("button", name="Undo").click()
    expect(rows).to_have_count(size)

    page.locator("[data-at='de.1']").dblclick()
    page.get_by_label("The sentence", exact=True).fill("Berichtigt.")
    page.keyboard.press("Enter")
    expect(said).to_contain_text("Correct a sentence")
    for key in ("ArrowDown", "ArrowDown", "Shift+ArrowDown"):
        page.keyboard.press(key)
    expect(rows.nth(2)).to_contain_text("No counterpart")
    page.get_by_role("button", name="Realign from here").click()
    expect(said).to_contain_text("Realign from link 4")
    page.locator("[data-at='en.1']").click()
    page.keyboard.press("r")
    expect(said).to_contain_text("Realign from link 1")
    expect(page.locator(".nothing")).to_have_count(0)
    expect(rows.first).to_contain_text("Confirmed")

    page.goto("/corpora/linker/minutes/export/")
    page.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        page.locator(".job a[download]").click()
    with zipfile.ZipFile(download.value.path()) as archive:
        en, de = (archive.read(f"train.{lang}").decode().splitlines() for lang in ("en", "de"))
    assert de[0] == "Berichtigt."
    assert " ".join(en) == " ".join(
        documents.paragraphs("a", "en") + documents.paragraphs("b", "en")
    )
    assert [[w for w in line.split() if w.isdigit()] for line in en[1:]] == [
        [w for w in line.split() if w.isdigit()] for line in de[1:]
    ]


def test_two_folders(people, page, tmp_path):
    begin(people, page, "folders")
    for lang in ("en", "de"):
        (tmp_path / lang).mkdir()
        (tmp_path / lang / "a.txt").write_bytes(documents.text("a", lang))
        (tmp_path / lang / ".DS_Store").write_bytes(b"\0")
        page.locator("#folder-picker").set_input_files(tmp_path / lang)
    expect(page.locator("#folders")).to_have_text("2 files, from en, de")
    page.get_by_role("button", name="Upload", exact=True).click()
    expect(page.locator("#pairs tr", has_text="en/a.txt")).to_contain_text(
        "de/a.txt", timeout=90_000
    )
