import csv

import pytest

from language.errors import BadInput
from tests.formats.given import PAIRS, table, workbook

NUMBERED = [(at, *pair) for at, pair in enumerate(PAIRS, 1)]
LAYOUTS = {
    "no header": PAIRS,
    "codes in another case": [("EN", " De "), *PAIRS],
    "locales": [("en_US", "de-DE"), *PAIRS],
    "names, turned round": [("Deutsch", "Englisch"), *(pair[::-1] for pair in PAIRS)],
    "roles": [("Source text", "Translation"), *PAIRS],
    "roles with languages": [("Source (en)", "Target (de)"), *PAIRS],
    "a title": [("Glossary of the spring",), (), ("English", "German"), *PAIRS],
    "a wide title": [("Export", "2024-01-05"), ("en", "de"), *PAIRS],
    "a title and no header": [("Glossary",), *PAIRS],
    "empty rows": [(), ("en", "de"), ("", ""), *PAIRS[:2], (), *PAIRS[2:], ("", "")],
    "an empty column": [("", *row, "") for row in [("en", "de"), *PAIRS]],
    "ids": [("id", "en", "de"), *NUMBERED],
    "ids under other headings": [("No.", "Before", "After"), *NUMBERED],
    "ids and no header": NUMBERED,
    "more languages": [("fr", "en", "de"), *(("oui", *pair) for pair in PAIRS)],
}
SAVERS = {
    "a.csv": table,
    "semicolons.csv": lambda rows: table(rows, delimiter=";", lineterminator="\r\n"),
    "quoted.csv": lambda rows: table(rows, quoting=csv.QUOTE_ALL),
    "hinted.csv": lambda rows: "sep=|\n" + table(rows, delimiter="|"),
    "excel.txt": lambda rows: table(rows, delimiter="\t").encode("utf-16"),
    "a.tsv": lambda rows: "".join("\t".join(map(str, row)) + "\n" for row in rows),
    "a.xlsx": workbook,
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("name", SAVERS)
def test_every_layout_gives_the_same_pairs(upload, name, layout):
    assert upload({name: SAVERS[name](LAYOUTS[layout])}) == PAIRS


def test_plain_tsv_keeps_its_quotation_marks(upload):
    pairs = [('"Go', '"Geh'), ('now."', 'jetzt."'), ('"Yes"', '"Ja"')]
    assert upload({"a.tsv": SAVERS["a.tsv"](pairs)}) == pairs


def test_a_cell_may_span_lines(upload):
    assert upload({"a.csv": 'en,de\r\n"one\r\ntwo",eins\r\n'}) == [("one two", "eins")]


def test_fast_align_input_is_a_table(upload):
    assert upload({"a": "".join(f"{one} ||| {other}\n" for one, other in PAIRS)}) == PAIRS


def test_ids_and_comments_stay_with_the_unit(upload):
    [unit] = upload.units({"a.csv": "ID,en,de,Comment,Score\nk1,Yes,Ja,short,0.9\n"}, "")
    assert (unit.texts, unit.meta) == ({"en": "Yes", "de": "Ja"}, {"tuid": "k1", "note": "short"})
    assert "columns are not read: 5" in upload.warnings


def test_indonesian_is_not_taken_for_an_id(upload):
    assert upload({"a.csv": "id,en\nYa,Yes\n"}, "en,id") == [("Yes", "Ya")]


def test_the_person_can_choose_columns_and_header(upload):
    file = {"a.csv": "Old,New,Final\nYes,Jo,Ja\n"}
    assert upload(file, columns=("old", "Final")) == [("Yes", "Ja")]
    assert upload(file, columns=("1", "2"), header=True) == [("Yes", "Jo")]
    assert upload({"a.csv": "it,es\n"}, header=False) == [("it", "es")]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("a,b,c\nd,e,f\n", {}, "3 columns of text.*choose the columns"),
        ("Yes,Ja\n", {"langs": ""}, "no header names the languages"),
        ("en,fr\nYes,Oui\n", {}, "languages are en, fr"),
        ("en,de\nYes,Ja\n", {"columns": ("en", "fr")}, "no column “fr”; the header has en, de"),
        ("en,de\nYes,Ja\nWell, no,Nein\n", {}, "line 3: this row has 3 cells"),
        ('en,de\nYes,Ja\n"No,Nein\nGo,Geh\n', {}, "line 3: a quotation mark opens a cell"),
        ("en,de\n", {}, "no units"),
        ("de\nJa, gern.\nNein, danke.\nGut; so.\n", {}, "one column of text"),
    ],
)
def test_an_ambiguous_table_is_refused(upload, content, options, cause):
    with pytest.raises(BadInput, match=cause):
        upload({"a.csv": content}, **options)


def test_every_sheet_is_read_by_its_own_header(upload):
    sheets = [("About this file",)], [("en", "de"), ("Yes", "Ja")], [], [("de", "en"), (2.5, 3)]
    assert upload({"a.xlsx": workbook(*sheets)}) == [("Yes", "Ja"), ("3", "2.5")]
    assert "the sheet “Sheet”" in upload.warnings


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ('{"id": 1, "EN": "Yes", "de_DE": "Ja"}', {}),
        ('{"source": "Yes", "target": "Ja", "score": 1}', {}),
        ('{"translation": {"deu_Latn": "Ja", "eng_Latn": "Yes", "fra_Latn": null}}', {}),
        ('{"translation": {"en": "Yes", "de": "Ja", "remarks": "short"}}', {}),
        ('{"b": "Ja", "a": "Yes"}', {"columns": ("a", "b")}),
    ],
)
def test_json_lines_name_their_languages_like_a_header(upload, line, options):
    assert upload({"a": f"{line}\n\n{line}"}, **options) == [("Yes", "Ja")] * 2


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('{"en": "Yes", "de', "not JSON"),
        ('{"a":' * 5000, "not JSON"),
        ("[1]", "a JSON list"),
        ('{"en": [], "de": ""}', "not a text"),
        ('{"a": "b"}', "no key names a language"),
    ],
    ids=range(5),
)
def test_a_bad_json_line_is_refused(upload, line, cause):
    with pytest.raises(BadInput, match=f"line 2: .*{cause}"):
        upload({"a": '{"en": "Yes", "de": "Ja"}\n' + line})
