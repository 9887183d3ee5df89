"""Other people's programs read our exports, offline, and find the same pairs."""

import hashlib
import io
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from corpora import writing
from formats.model import Unit
from formats.writing import WRITERS
from selections.exports import FORMATS, sections, units, usage
from tests.fixtures.corpora import add_text
from tests.selections.engine import Shelf
from tests.selections.samples import BASIC, NOISY, distinct, recipe

AWKWARD = [
    ("=SUM(A1:A2)", "+49 @home"),
    ('Say "hi" & <b>bye</b>', "Sag ]]> \\n 'tschüss'"),
    ("NA", "null"),
    ("007", "1e3"),
    ("a\u00a0b | c", "日本語 😀"),
]
PAIRS = AWKWARD + distinct(15)
SPLIT = {"dev": 2, "test": 3}


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    shelf = Shelf(tmp_path_factory.mktemp("shelf")).add(PAIRS[:9], PAIRS[9:])
    run = shelf.run(split=SPLIT)
    expected = {part: shelf.kept(split=SPLIT, part=part) for part in ("train", "dev", "test")}
    return {name: shelf.export(run, name) for name in FORMATS}, expected


def loaded(archive, format, section, monkeypatch, folder):
    """Run the line that the export's page shows."""
    archive.extractall(folder / "picked")
    monkeypatch.chdir(folder)
    names = {}
    exec(usage.load(format, "picked.zip", ["en", "de"], section)[1], names)
    return names


def opus_read(archive, folder, links=None):
    archive.extractall(folder / "picked")
    program, *words = shlex.split(usage.load("xces", "picked.zip", ["en", "de"], "train")[1])
    command = [Path(sys.executable).with_name(program), *words, *(["-af", links] if links else [])]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True, input="")
    return [tuple(line.split("\t"))[::-1] for line in done.stdout.splitlines()]


PAIRS_OF = {
    "moses": lambda names: [(a[:-1], b[:-1]) for a, b in names["pairs"]],
    "tsv": lambda names: list(map(tuple, names["pairs"])),
    "tmx": lambda names: [(unit.source, unit.target) for unit in names["units"]],
    "xliff": lambda names: [(unit.source, unit.target) for unit in names["units"]],
    "xlsx": lambda names: list(names["rows"])[1:],
}


@pytest.mark.parametrize("format", PAIRS_OF)
def test_a_peer_reads_every_section(made, format, monkeypatch, tmp_path):
    archives, expected = made
    assert sorted(sum(expected.values(), [])) == sorted(PAIRS)  # noqa: RUF017
    for section, pairs in expected.items():
        names = loaded(archives[format], format, section, monkeypatch, tmp_path)
        assert PAIRS_OF[format](names) == pairs


@pytest.mark.parametrize("format", ["parquet", "jsonl"])
def test_datasets_loads_the_translation_layout(made, format, monkeypatch, tmp_path):
    import datasets

    monkeypatch.setattr(datasets.config, "HF_HUB_OFFLINE", True)
    monkeypatch.setattr(datasets.config, "HF_DATASETS_CACHE", tmp_path / "cache")
    archives, expected = made
    data = loaded(archives[format], format, "train", monkeypatch, tmp_path)["data"]
    for section, split in {"train": "train", "dev": "validation", "test": "test"}.items():
        records = [{"translation": {"en": en, "de": de}} for en, de in expected[section]]
        assert data[split].to_list() == records


def test_opus_read_reads_a_selection(made, tmp_path):
    archives, expected = made
    assert opus_read(archives["xces"], tmp_path) == [p for part in expected.values() for p in part]
    assert opus_read(archives["xces"], tmp_path, "picked/dev.ces") == expected["dev"]


def test_opus_read_reads_a_whole_corpus(make_corpus, ana, export, small_parts, tmp_path):
    corpus = make_corpus(ana, text=PAIRS)
    add_text(corpus, [("Yes", "Oui")], ("en", "fr"))
    with writing.draft(corpus) as draft:
        draft.batch.put("raw/1/original.tmx", b"<tmx/>")
        draft.commit(ana, "Keep the original")
    archive = export("ana/manuals", "xces", kind="corpora")
    assert opus_read(archive, tmp_path) == PAIRS
    assert archive.read("raw/1/original.tmx") == b"<tmx/>"
    assert b'xtargets="1;1"' in archive.read("xml/eng-fra.xml")
    assert b"Text from manuals." in archive.read("README.md")


def test_a_formula_stays_text_in_a_workbook(shelf):
    archive = shelf.export(shelf.add(AWKWARD).run(), "xlsx")
    cell = openpyxl.load_workbook(io.BytesIO(archive.read("train.xlsx"))).active["A2"]
    assert (cell.value, cell.data_type) == ("=SUM(A1:A2)", "s")


def test_moses_can_be_tokenised_and_lowercased(shelf):
    run = shelf.add([("It isn't A|Be.", "IŞIK İyi.")], langs=("en", "tr")).run(langs=("en", "tr"))
    archive = shelf.export(run, tokenise=True, lowercase=True)
    assert archive.lines("train.en") == ["it isn &apos;t a &#124; be ."]
    assert archive.lines("train.tr") == ["ışık iyi ."]


@pytest.mark.parametrize("format", [name for name in FORMATS if name != "czeng"])
def test_every_format_takes_monolingual_text_and_none(shelf, format):
    shelf.add([("Yes", "Ja")])
    one = shelf.export(shelf.run(langs=["de"]), format)
    none = shelf.export(shelf.run({"filter": "length", "min": 5}), format)
    assert (one.testzip(), none.testzip()) == (None, None)
    if format not in ("xlsx", "parquet"):
        text = b"".join(one.read(name) for name in one.namelist() if name != "README.md")
        assert (b"Ja" in text, b"Yes" in text) == (True, False)
    assert b"Pairs: 0 " in none.read("README.md")


def test_the_card_has_sources_licences_funnel_recipe_and_checksums(shelf):
    run = shelf.add(NOISY, licence="CC-BY-NC-4.0").run(*BASIC)
    archive = shelf.export(run)
    card = archive.read("README.md").decode()
    assert f"| a/b | {shelf.corpora['a/b'].commit} | Example Ltd | CC-BY-NC-4.0 | 7 | 3 |" in card
    assert "CC-BY-NC-4.0 allows non-commercial use only." in card
    assert "| ratio | 1 |  | 5 |" in card
    assert json.loads(card.split("```json")[1].split("```")[0]) == run.recipe.plain()
    for name in ("train.en", "train.de"):
        assert f"{hashlib.sha256(archive.read(name)).hexdigest()}  {name}" in card


def test_a_version_exports_the_same_bytes_whatever_happens_later(
    make_corpus, ana, api, save, export
):
    corpus = make_corpus(ana, "noisy", NOISY + distinct(30))
    save(recipe({"filter": "sample", "size": 30}), "inner")
    steps = [{"filter": "quotes"}, *BASIC]
    save(recipe(*steps, sources=[{"selection": "ana/inner"}], split=SPLIT))

    def exported():
        return [export("ana/picked", name, version=1).content for name in FORMATS]

    first = exported()
    (pair, *_) = api.get("/api/corpora/ana/noisy/pairs?langs=en,de").json()["items"]
    base = api.get("/api/corpora/ana/noisy").json()["commit"]
    edit = {"target": "Anders.", "base": base}
    assert api.patch(f"/api/corpora/ana/noisy/pairs/{pair['id']}", json=edit).status_code == 200
    corpus.name, corpus.licence = "renamed", "MIT"
    corpus.save()
    api.put("/api/selections/ana/picked", json=recipe(sources=["ana/renamed"]))
    assert api.delete("/api/selections/ana/inner").status_code == 204
    shutil.rmtree(corpus.index_path)
    assert exported() == first


@pytest.mark.parametrize("format", ["tmx", "xliff", "jsonl"])
def test_batches_join_up_to_what_the_writer_makes_in_one_go(shelf, monkeypatch, format):
    monkeypatch.setattr(sections, "BATCH", 7)
    monkeypatch.setattr(units, "BATCH", 7)
    whole = io.BytesIO()
    WRITERS[format]([Unit({"en": en, "de": de}) for en, de in PAIRS], ["en", "de"], whole)
    assert shelf.export(shelf.add(PAIRS).run(), format).read(f"train.{format}") == whole.getvalue()
