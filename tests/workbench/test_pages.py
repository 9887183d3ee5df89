import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html

from tests.fixtures.corpora import add_text
from tests.fixtures.engines import SHOUT
from workbench.models import Consent, Evaluation, Term

PAGE = "/corpora/ana/manuals/translate/es/"


@pytest.fixture
def web(client_as, ana):
    return client_as(ana)


def texts(response, path):
    return [
        " ".join(found.text_content().split())
        for found in html.fromstring(response.text).xpath(path)
    ]


def test_the_desk_shows_all_that_helps(drafted, corpus, web):
    add_text(corpus, [("Open all your files.", "Guarde sus archivos.")], ("en", "es"))
    add_text(
        corpus,
        [("Open the files.", "Öffnen.", "Ouvrez."), ("Save your files.", "Sichern.", None)],
        ("en", "de", "fr"),
    )
    drafted.run("pretranslations")
    drafted.propose(1, "Abra el archivo.")
    terms = [{"source": "file", "target": "archivo"}, {"source": "pen", "target": "pluma"}]
    drafted.api.post(f"{drafted.url}/terms", json=terms)
    desk = web.get(f"{PAGE}segments/5/")
    assert texts(desk, "//dl/dd") == ["Ouvrez.", "Öffnen."]
    assert texts(desk, "//aside//li/span") == ["file → archivo"]
    assert texts(desk, "//*[@data-text]") == [
        "OPEN THE FILES.",
        "Abra el archivo.",
        "Guarde sus archivos.",
    ]
    assert texts(desk, "//a[@data-go]/span[2]") == ["Save your files."]
    assert texts(desk, "//aside//ins")[0] == "files"


def test_the_desk_works_without_scripts(drafted, web):
    def press(number, text, action, show=""):
        data = {"text": text, "draft": "draft", "revision": "0", "action": action}
        return web.post(f"{PAGE}segments/{number}/{show}", data)

    assert press(1, "draft", "next").url == f"{PAGE}segments/2/"
    assert press(2, "Guarde.", "previous").url == f"{PAGE}segments/1/"
    assert drafted.stages() == ["drafted", "edited", "drafted"]
    assert press(3, "Cierre.", "save", "?show=todo").url == f"{PAGE}segments/1/?show=todo"
    assert press(1, "OPEN THE FILE.", "accept", "?show=todo").url == PAGE
    assert drafted.segments()[0]["accepted"] == 1
    assert texts(press(2, " ", "save"), "//*[@id='error']") == ["The translation is empty"]
    stale = web.post(f"{PAGE}segments/2/", {"text": "Mío.", "revision": "7", "action": "save"})
    assert (stale.status_code, texts(stale, "//textarea")) == (409, ["Mío."])


def test_a_glossary_is_read_from_a_table_as_people_save_it(drafted, web):
    def send(content):
        return web.post(
            f"{PAGE}glossary/", {"upload": "", "file": SimpleUploadedFile("t.csv", content)}
        )

    send("Terms\r\nSpanish;English\r\n\r\nbotón;button\r\nañadir;add\r\n".encode("cp1252"))
    assert list(Term.objects.values_list("source", "target")) == [
        ("add", "añadir"),
        ("button", "botón"),
    ]
    assert "1 to 200 characters" in send(b"en,es\nfile,archivo\n" + b"x" * 201 + b",y\n").text
    assert Term.objects.count() == 2


def test_a_replacement_is_previewed_before_it_is_made(drafted, web):
    form = {"find": "THE", "replace": "EL", "whole_words": "on"}
    assert texts(web.get(f"{PAGE}replace/", form), "//ins") == ["EL", "EL"]
    assert drafted.drafts()[0] == "OPEN THE FILE."
    web.post(f"{PAGE}replace/", form)
    assert drafted.drafts()[0] == "OPEN EL FILE."


def test_a_manager_allows_outside_engines_on_the_page(corpus, web, set_engines):
    set_engines(cloud=SHOUT | {"outside": True})
    page, form = (
        "/corpora/ana/manuals/translate/",
        {"source": "en", "target": "ES", "threshold": 90},
    )
    assert "is private" in web.post(f"{page}add-language/", form | {"engines": "cloud"}).text
    assert "Allow outside engines" in web.get(page).text
    web.post(f"{page}outside-engines/", {"allowed": "yes"})
    assert web.post(f"{page}add-language/", form | {"engines": "cloud"}).url == PAGE
    web.post(f"{page}outside-engines/", {"allowed": "no"})
    assert not Consent.objects.exists()


def test_an_evaluation_is_made_and_read_in_pages(corpus, web, run_jobs):
    form = {"resource": corpus.pk, "part": "test", "source": "de", "target": "en", "size": 10}
    page = web.post("/workbench/evaluations/new/", form).url
    run_jobs()
    assert "No scores yet" in web.get(page).text
    file = SimpleUploadedFile("a.txt", b"Open the file.\nSave work now.\nClose a window.\n")
    web.post(f"{page}systems/", {"file": file, "side": "system"})
    run_jobs()
    assert texts(web.get(page), "//tbody/tr/th") == ["a.txt"]
    lines = web.get(f"{page}sentences/?display=lines&order=best")
    columns = texts(lines, "//div[@class='three-lines']/span")
    assert columns[:2] + columns[4:6] == ["Open‖Open", "the‖the", "Close‖Close", "a◇the"]
    before = texts(web.get(page), "//tbody/tr/td")
    web.post(f"{page}settings/", {"name": "n", "insertion": 3, "deletion": 3, "replacement": 3})
    run_jobs()
    after = texts(web.get(page), "//tbody/tr/td")
    assert after[:-1] == before[:-1]
    assert float(after[-1]) == pytest.approx(3 * float(before[-1]), abs=0.02)
    web.post(f"{page}delete/")
    assert not Evaluation.objects.exists()


def test_suggestions_have_a_page(corpus, web):
    asked = {"q": "Open a file.", "source": "en", "target": "de", "memory": corpus.pk}
    page = web.get("/workbench/suggestions/", asked)
    assert (texts(page, "//del")[0], texts(page, "//*[@data-text]")[0]) == (
        "the",
        "Öffnen Sie die Datei.",
    )
