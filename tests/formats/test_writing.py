import csv
import io
import json
import zipfile

import openpyxl
import polib
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from translate.storage import tmx, xliff

from formats.model import Annotation, Span, Unit
from formats.writing import WRITERS, write_moses
from language.errors import BadInput
from language.text import clean
from tests.formats.given import PAIRS, Upload
from tests.formats.test_tmx import THREE_LANGUAGES

TRAPS = [*"\"'<>&,;|\\=#@ ", "&amp;", "]]>", "<!--", "{\\i a}", "_x000D_", "\\n", "\xa0", "sep="]
texts = st.lists(st.text(max_size=4) | st.sampled_from(TRAPS), min_size=1, max_size=6)
texts = texts.map("".join).map(clean).filter(lambda text: text and text[0] != "\ufeff")
any_pairs = st.lists(st.tuples(texts, texts), min_size=1, max_size=5)
LANGS = ("en", "pt-BR")


def units(pairs):
    return [Unit(dict(zip(LANGS, pair, strict=True))) for pair in pairs]


def written(kind, content, langs=LANGS):
    stream = io.BytesIO()
    WRITERS[kind](iter(content), langs, stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    "kind", ["tmx", "xliff", "jsonl", "csv", "xlsx", "po", "tsv", "cxm", "cpxm", "mpm"]
)
@given(pairs=any_pairs)
@example(pairs=[(trap.strip() or "x", f"a{trap}b") for trap in TRAPS])
@example(pairs=[("Yes", "Sim"), ("it", "es"), ("English", "Inglês")])
def test_any_pairs_come_back(tmp_path_factory, kind, pairs):
    upload = Upload(tmp_path_factory.getbasetemp())
    assert upload({f"a.{kind}": written(kind, units(pairs))}, "en,pt-BR") == pairs


@given(pairs=any_pairs)
def test_any_pairs_come_back_from_moses(tmp_path_factory, pairs):
    streams = [io.BytesIO(), io.BytesIO()]
    write_moses(units(pairs), LANGS, streams)
    files = {f"a.{lang}": stream.getvalue() for lang, stream in zip(LANGS, streams, strict=True)}
    assert Upload(tmp_path_factory.getbasetemp())(files, "en,pt-BR") == pairs


@given(word=texts, lemma=texts)
def test_any_factors_come_back(tmp_path_factory, word, lemma):
    words = [Span(0, len(word), {"lemma": lemma})]
    content = written(
        "factored", [Unit({"en": word}, annotations={"en": Annotation(words)})], ["en"]
    )
    upload = Upload(tmp_path_factory.getbasetemp())
    [unit] = upload.units({"a.txt": content}, "en", factors=("word", "lemma"))
    assert (unit.texts["en"], unit.annotations["en"].words) == (word, words)


def test_tmx_keeps_what_is_known_of_a_unit(upload):
    before = upload.units({"a": THREE_LANGUAGES}, "")
    assert upload.units({"a": written("tmx", before, ("en", "fr-CA", "fr-FR"))}, "") == before


PEERS = {
    "tmx": lambda data: [(u.source, u.target) for u in tmx.tmxfile.parsestring(data).units],
    "xliff": lambda data: [(u.source, u.target) for u in xliff.xlifffile.parsestring(data).units],
    "po": lambda data: [(entry.msgid, entry.msgstr) for entry in polib.pofile(data.decode())],
    "csv": lambda data: list(map(tuple, csv.reader(io.StringIO(data.decode("utf-8-sig")))))[1:],
    "xlsx": lambda data: list(openpyxl.load_workbook(io.BytesIO(data)).active.values)[1:],
    "jsonl": lambda data: [
        tuple(json.loads(line)["translation"].values()) for line in data.splitlines()
    ],
}


@pytest.mark.parametrize("kind", PEERS)
def test_other_programs_read_it(kind):
    assert PEERS[kind](written(kind, units(PAIRS))) == PAIRS


def test_a_formula_stays_text_in_a_spreadsheet():
    content = units([("=1+1", "@SUM(A1)")])
    cell = openpyxl.load_workbook(io.BytesIO(written("xlsx", content))).active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert PEERS["csv"](written("csv", content)) == [("\t=1+1", "\t@SUM(A1)")]


def test_a_workbook_holds_no_clock():
    with zipfile.ZipFile(io.BytesIO(written("xlsx", units(PAIRS)))) as package:
        assert {part.date_time for part in package.infolist()} == {(1980, 1, 1, 0, 0, 0)}


def test_a_text_too_long_for_excel_is_refused():
    with pytest.raises(BadInput, match="32,767 characters"):
        written("xlsx", units([("a" * 40_000, "b")]))
