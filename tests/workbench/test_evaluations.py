import io
import zipfile

import pytest
import sacrebleu
from django.core.files.uploadedfile import SimpleUploadedFile

from corpora.models import Grant
from tests.fixtures.corpora import grant
from tests.fixtures.engines import SHOUT, python_engine
from workbench.models import Column, Evaluation

WORDS = ["red", "green", "blue", "black", "white", "grey"]
TEXT = [
    (f"the {a} box is in the {b} car", f"THE {a} BOX IS IN {b} CAR".upper())
    for a in WORDS
    for b in WORDS
]
SOURCES, REFERENCES = map(list, zip(*TEXT, strict=True))


@pytest.fixture
def tests(make_corpus, ana):
    return make_corpus(ana, "tests", TEXT)


@pytest.fixture
def evaluate(api, finished, set_engines):
    set_engines(shout=SHOUT, whisper={"kind": "command", "command": ["tr", "A-Y", "a-y"]})

    def start(**body):
        body = {"corpus": "ana/tests", "langs": "en,de"} | body
        response = api.post("/api/evaluations", json=body)
        return f"/api/evaluations/{response.json().get('id')}", finished(response)

    return start


def upload(api, url, lines, **fields):
    file = SimpleUploadedFile("out.txt", "\n".join(lines).encode())
    return api.post(f"{url}/files", {"file": file, **fields})


def scores(api, url, **query):
    return {system["name"]: system["scores"] for system in api.get(url, query).json()["systems"]}


def test_systems_are_scored_and_compared(api, tests, evaluate, finished):
    url, _ = evaluate(engines=["shout"])
    assert api.get(f"{url}/source").text.splitlines() == SOURCES
    finished(upload(api, url, REFERENCES, name="perfect"))
    found, shouted = scores(api, url), [text.upper() for text in SOURCES]
    assert list(found["shout"]) == ["bleu", "chrf", "ter", "nist", "per", "distance"]
    for metric in "bleu", "chrf", "ter":
        expected = getattr(sacrebleu, f"corpus_{metric}")(shouted, [REFERENCES]).score
        assert found["shout"][metric]["score"] == pytest.approx(expected)
    assert found["shout"]["bleu"]["p"] is None
    assert found["perfect"]["bleu"]["p"] < 0.01
    # One word of four characters, with its space, is too many in each sentence.
    distances = [scores(api, url, characters=c)["shout"]["distance"]["score"] for c in (0, 0.5, 1)]
    assert distances == [1, 2.5, 4]
    perfect = Column.objects.get(name="perfect").pk
    assert list(scores(api, url, baseline=perfect)) == ["perfect", "shout"]

    finished(upload(api, url, ["", *shouted[1:]], side="reference"))
    system = api.get(url).json()["systems"][0]
    assert system["signatures"]["bleu"].startswith("nrefs:var|case:mixed")
    first, second = api.get(f"{url}/systems/{system['id']}/sentences?limit=2").json()["items"]
    assert (first["number"], first["distance"], first["reference"]) == (1, 2.5, REFERENCES[0])
    assert (second["distance"], second["reference"]) == (0, shouted[1])
    (finding,) = api.get(f"{url}/systems/{system['id']}/feedback").json()["corrected"]
    assert (finding["word"], finding["replacements"]) == ("the", {"": 1})


def test_a_selections_test_split_is_the_one_that_it_exports(
    api, tests, evaluate, finished, run_jobs
):
    recipe = {"langs": ["en", "de"], "sources": [{"corpus": "ana/tests"}]}
    api.post("/api/selections", json={"name": "whole", **recipe})
    api.post("/api/selections", json={"name": "s", "split": {"test": 5}, **recipe})
    refused = api.post("/api/evaluations", json={"selection": "ana/whole", "langs": "en,de"})
    assert "has no test split" in refused.json()["detail"]
    url, _ = evaluate(corpus=None, selection="ana/s", langs="de,en")
    export = finished(api.post("/api/selections/ana/s/exports", json={"format": "moses"}))
    with zipfile.ZipFile(io.BytesIO(export.path.read_bytes())) as archive:
        assert api.get(f"{url}/source").content == archive.read("test.de")
    api.delete("/api/corpora/ana/tests")
    assert not Column.objects.exists()


def test_back_translation_needs_no_reference(api, make_corpus, ana, evaluate, client_as):
    make_corpus(ana, "tests", [("a fox",), ("a lazy zebra",)], ["en"])
    url, _ = evaluate(langs="en,es", engines=["shout"], back_engine="whisper", costs=[1, 1, 2])
    (system,) = api.get(url, {"characters": 1}).json()["systems"]
    assert {name: found["score"] for name, found in system["scores"].items()} == {"back": 2}
    worst = api.get(f"{url}/systems/{system['id']}/sentences").json()["items"][0]
    assert (worst["back"], worst["reference"]) == ("a laZy Zebra", None)
    page = Evaluation.objects.get().get_absolute_url()
    assert "Back-translation" in client_as(ana).get(page).text
    assert (
        "la<del>Z</del><ins>z</ins>y"
        in client_as(ana).get(f"{page}sentences/?level=characters").text
    )


def test_an_evaluation_resumes_where_its_engine_failed(api, tests, evaluate, finished, set_engines):
    code = "for line in lines: print(line.upper())"
    set_engines(
        mt=python_engine(f"lines = [x for x in lines if 'grey box' not in x]\n{code}", batch=20),
        shout=SHOUT,
    )
    url, job = evaluate(engines=["mt", "shout"])
    assert "the engine mt was sent 16 lines and returned 10" in job.message
    assert list(scores(api, url)) == ["shout"]
    set_engines(mt=python_engine("for line in lines: print('later')"))
    assert finished(api.post(f"{url}/resume")).state == "done"
    assert (
        Column.objects.get(name="mt").lines
        == [text.upper() for text in SOURCES[:20]] + ["later"] * 16
    )


def test_an_evaluation_is_closed_to_whoever_loses_its_source(api, api_as, ben, tests, evaluate):
    (own, _), (shared, _) = evaluate(size=3), evaluate(shared=True)
    assert api.get(own).json()["size"] == 3
    grant(tests, ben, "reader")
    client = api_as(ben)
    made = client.post("/api/evaluations", json={"corpus": "ana/tests", "langs": "en,de"}).json()
    urls = own, shared, f"/api/evaluations/{made['id']}", f"/api/jobs/{made['job']}"
    assert [client.get(url).status_code for url in urls] == [404, 200, 200, 200]
    Grant.objects.all().delete()
    assert [client.get(url).status_code for url in urls] == [404] * 4
    assert client.get("/api/evaluations").json()["count"] == 0


@pytest.mark.parametrize("use", [{"engines": ["cloud"]}, {"back_engine": "cloud"}])
def test_a_private_test_set_stays_inside(api, tests, set_engines, use):
    set_engines(cloud=SHOUT | {"outside": True})
    refused = api.post("/api/evaluations", json={"corpus": "ana/tests", "langs": "en,de"} | use)
    assert "ana/tests is private" in refused.json()["detail"]
    assert not Evaluation.objects.exists()


def test_a_file_that_does_not_fit_is_refused(api, tests, evaluate):
    url, _ = evaluate(engines=["shout"])
    assert (
        "out.txt, line 36: 35 lines, but the test set has 36" in upload(api, url, SOURCES[1:]).text
    )
    assert "already" in upload(api, url, SOURCES, name="shout").text


def test_a_project_scores_its_engines_on_what_people_checked(drafted, finished):
    assert "no segment has both" in drafted.api.post(f"{drafted.url}/evaluations").text
    drafted.propose(1, "OPEN THE ARCHIVO.")
    drafted.accept(2, 1)
    drafted.run("commits", take="drafted")
    drafted.run("evaluations")
    assert Column.objects.get(side="reference").lines == ["OPEN THE ARCHIVO.", "SAVE YOUR WORK."]
    assert scores(drafted.api, f"/api/evaluations/{Evaluation.objects.get().pk}")["shout"]["ter"][
        "score"
    ] == pytest.approx(100 / 6)
    (word,) = drafted.api.get(f"{drafted.url}/feedback?system=shout").json()["untranslated"]
    assert (word["word"], word["replacements"], word["examples"][0]["number"]) == (
        "file",
        {"archivo": 1},
        1,
    )
