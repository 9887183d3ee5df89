import io
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from corpora.models import Grant
from corpora.sharing import erasure
from formats.model import Memory
from selections.models import Selection
from tests.annotation.examples import PARSED, tagged, unit, words_of
from tests.annotation.test_dictionaries import best
from tests.annotation.test_formats import CONTRACTED
from tests.fixtures.corpora import grant

RECIPE = {"langs": ["en", "de"], "sources": [{"corpus": "ana/parsed"}]}
pytestmark = pytest.mark.usefixtures("parsed")


@pytest.fixture
def select(api, run_jobs):
    def save(**recipe):
        assert api.post("/api/selections", json=RECIPE | {"name": "s", **recipe}).status_code == 201
        run_jobs()
        return "selections/ana/s"

    return save


@pytest.fixture
def export(api, finish):
    def run(format, of="corpora/ana/parsed", **options):
        job = finish(f"{of}/exports", format=format, **options)
        assert job["state"] == "done", job["message"]
        return zipfile.ZipFile(io.BytesIO(api.get(job["download"]).getvalue()))

    return run


@pytest.mark.parametrize(
    ("langs", "step", "kept"),
    [
        (["en", "de"], {"query": '[pos="VERB"]'}, 2),
        (["en", "de"], {"query": '[pos="ADJ"]{2}', "matches": "remove"}, 3),
        (["de", "en"], {"query": '[lemma="house"]', "side": "target"}, 3),
        (["de", "en"], {"query": '[lemma="house"]'}, 0),
        (["de"], {"query": "[]", "side": "both"}, 3),
    ],
)
def test_the_filter(api, langs, step, kept):
    recipe = RECIPE | {"langs": langs, "steps": [{"filter": "annotation", **step}]}
    assert api.post("/api/selections/preview", json=recipe).json()["output"] == kept


def test_a_bad_query_is_refused(api):
    recipe = RECIPE | {"steps": [{"filter": "annotation", "query": "[pos"}]}
    assert "where = or != belongs" in api.post("/api/selections/preview", json=recipe).text


@pytest.mark.parametrize("format", ["atmx", "conllu", "cwb", "factored"])
def test_an_export_is_read_back(export, upload, format):
    factors = ("word", "lemma", "pos", "head", "deprel", "regions", "space")
    chosen = {"factors": ",".join(factors)} if format == "factored" else {}
    archive = export(format, **chosen)
    *read, plain = upload.units({"a.zip": archive.fp.getvalue()}, factors=factors if chosen else ())
    assert read == PARSED
    assert words_of("Old houses", plain.annotations["en"], "lemma") == ["Old/old", "houses/house"]


def test_a_selection_turned_round_and_shuffled_keeps_its_tags(export, select):
    archive = export("pltmx", select(langs=["de", "en"], split={"by": "czeng"}))
    text = b"".join(archive.read(name) for name in archive.namelist() if name.endswith(".tmx"))
    assert b'"de"><seg>n_Haus v_stehen</seg></tuv><tuv xml:lang="en"><seg>n_house v_stand' in text


def test_repaired_text_is_annotated_anew(make_corpus, ana, finish, export, select):
    make_corpus(ana, "odd", [("Cats &amp; dogs", "Katzen")])
    finish("corpora/ana/odd/annotation", langs="en")
    selection = select(sources=[{"corpus": "ana/odd"}], steps=[{"filter": "entities"}])
    assert export("factored", selection).read("train.en") == b"Cats|cat &amp;|&amp; dogs|dog\n"


def test_an_xces_export_comes_back_with_its_words(make_corpus, ana, export, upload):
    [sentence] = upload.units({"a.conllu": CONTRACTED}, "pt")
    both = unit(
        pt=(sentence.texts["pt"], sentence.annotations["pt"]), en=tagged("I go", "I/I go/go")
    )
    make_corpus(ana, "pt", Memory("a", "tmx", "en", [both]))
    archive = export("xces", "corpora/ana/pt").fp.getvalue()
    assert upload.units({"a.zip": archive}, "en,pt") == [both]


def test_czeng(export, finish):
    line = export("czeng").read("train.export").decode().splitlines()[1].split("\t")
    assert (line[0], line[9]) == ("train-2", "0-0 1-1 2-2")
    job = finish("corpora/ana/parsed/exports", format="czeng", langs="en")
    assert job["message"] == "CzEng's format takes two languages"


@pytest.mark.parametrize("whole", [True, False], ids=["corpus", "selection"])
def test_opus_read_reads_the_words(export, select, tmp_path, whole):
    (export("xces") if whole else export("xces", select())).extractall(tmp_path / "c")
    options = (
        "-d c -s deu -t eng -p xml -af c/xml/deu-eng.xml -dl c -wm moses -pa -sa pos -ta lemma"
    )
    command = [Path(sys.executable).with_name("opus_read"), *options.split()]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, input="")
    german, english = done.stdout.splitlines()[0].split("\t")
    assert german.endswith("Haus|NOUN gewohnt|VERB .|PUNCT")
    assert english == "She|she has|have lived|live in|in the|the old|old house|house .|."


def test_a_dictionary_of_a_selection(api, api_as, client_as, ana, ben, parsed, select, finish):
    selection = select(steps=[{"filter": "length", "max": 3}], split={"test": 1})
    job = finish(f"{selection}/dictionaries", langs="de,en", pos=["NOUN"])
    assert job["message"] == "Learned German–English nouns from 2 pairs."
    assert best(api, job["dictionary"]) == {"Haus": "house"}
    assert "German–English nouns" in client_as(ana).get(f"/{selection}/dictionaries/").text

    page = f"/dictionaries/{job['dictionary']}/?word=Haus"
    grant(Selection.objects.get(), ben, "reader")
    grant(parsed, ben, "reader")
    assert "<mark>Häuser</mark>" in client_as(ben).get(page).text
    Grant.objects.filter(resource=parsed).delete()
    assert client_as(ben).get(page).status_code == 403
    erasure.erase(parsed)
    assert client_as(ana).get(page).status_code == 404
