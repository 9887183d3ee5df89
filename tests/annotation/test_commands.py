import tarfile
from pathlib import Path

import django
import pytest
from translate.storage import tbx

from annotation.engine import linking, training
from language.errors import BadInput
from tests.annotation.examples import HOUSE, tagged, unit, written

PAIRS = "en\tde\nthe house\tdas Haus\nthe book\tdas Buch\na book\tein Buch\na home\tein Haus\n"


def best(printed):
    found = {}
    for word, translation, *_ in (line.split("\t") for line in printed.splitlines()):
        found.setdefault(word, translation)
    return found


def test_djangos_catalogs_give_what_a_dictionary_gives(command, tmp_path):
    root = Path(django.__file__).parent
    with tarfile.open(tmp_path / "de.tar", "w") as archive:
        for path in sorted(root.glob("**/de/LC_MESSAGES/*.po")):
            archive.add(path, path.relative_to(root))
    printed = command("dictionary", "de.tar", "--langs", "en,de")
    expected = {"password": "passwort", "file": "datei", "user": "benutzer", "date": "datum"}
    expected |= {"group": "gruppe", "value": "wert", "error": "fehler", "page": "seite"}
    assert {word: best(printed)[word] for word in expected} == expected
    chances = {}
    for word, _, probability in (line.split("\t") for line in printed.splitlines()):
        chances.setdefault(word, []).append(float(probability))
    assert all(p == sorted(p, reverse=True) and sum(p) < 1.001 for p in chances.values())


def test_synonyms_share_a_translation(command):
    printed = command("dictionary", "a.tsv", "--synonyms", files={"a.tsv": PAIRS})
    assert {row.split("\t")[1] for row in printed.splitlines() if row.startswith("house\t")} == {
        "house",
        "home",
    }


def test_tbx_is_read_by_translate_toolkit(command):
    printed = command("dictionary", "a.tsv", "--to", "tbx", files={"a.tsv": PAIRS})
    units = tbx.tbxfile.parsestring(printed.encode()).units
    assert ("book", "buch") in [(one.source, one.target) for one in units]


def test_parts_of_speech_keep_the_noun_from_the_verb(command):
    units = [
        unit(en=tagged("files", "files/file/NNS"), de=tagged("Dateien", "Dateien/Datei/NOUN")),
        unit(en=tagged("filed", "filed/file/VBD"), de=tagged("abgelegt", "abgelegt/ablegen/VERB")),
    ]
    files = {"a.tmx": written("atmx", units * 3)}
    assert best(command("dictionary", "a.tmx", "--pos", "noun", files=files)) == {"file": "Datei"}
    assert best(command("dictionary", "a.tmx", "--pos", "VERB")) == {"file": "ablegen"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--pos", "NN"], "there is no part of speech “NN”"),
        (["--iterations", "0"], "from 1 to 100"),
        (["--langs", "en"], "takes two languages"),
    ],
)
def test_bad_options(command, arguments, message):
    with pytest.raises(BadInput, match=message):
        command("dictionary", "a.tsv", *arguments, files={"a.tsv": PAIRS})


def test_no_entry_is_a_formula(command):
    pair = unit(en=tagged("a b", "a/=SUM(A1) b/b"), de=tagged("c d", "c/@x d/d"))
    files = {"a.tmx": written("atmx", [pair])}
    assert best(command("dictionary", "a.tmx", "--lemmas", files=files)) == {"b": "d"}


def test_a_limit_makes_training_take_a_sample(monkeypatch):
    monkeypatch.setenv("CORPUSHUB_MAX_WORD_PAIRS", "10")
    training.train([(["a"], ["b"])] * 40 + [(["a"] * 200, ["b"] * 200)], (said := []).append)
    assert said[0] == "skipped 1: a pair too long to learn from"
    assert said[1].startswith("learned from an even sample of 10 of 40 pairs")


def test_links_cross_where_the_words_do():
    pairs = [("red car", "coche rojo"), ("red", "rojo"), ("a car", "un coche"), ("car", "coche")]
    table = training.train([[side.split() for side in pair] for pair in pairs], pytest.fail)
    new = [(["red", "car", "Ana"], ["coche", "rojo", "Ana"]), (["x"], ["y"]), ([], ["y"])]
    assert linking.link(table, new) == [[(0, 1), (1, 0), (2, 2)], [], []]


def test_convert_annotates_only_what_has_no_annotation(command):
    files = {"a.txt": "She sold houses.\n", "a.tmx": written("atmx", [HOUSE])}
    arguments = "convert", "--langs", "en", "--to"
    assert (
        command(*arguments, "factored", "a.txt", files=files)
        == "She|she sold|sell houses|house .|.\n"
    )
    assert "<seg>she sell house .</seg>" in command(*arguments, "pltmx", "a.txt")
    assert "houses\thouse\n" in command(*arguments, "cwb", "a.txt")
    assert command(*arguments, "factored", "a.tmx", "--to-factors", "pos").startswith("PRON AUX")
    with pytest.raises(BadInput, match="no word has the factor “pos”; there are word, lemma"):
        command(*arguments, "factored", "a.txt", "--to-factors", "word,pos")


def test_convert_to_czeng_links_the_nodes(command):
    files = {
        "a.tmx": written(
            "atmx",
            [
                HOUSE,
                unit(
                    en=tagged("live", "live/live/VERB"), de=tagged("wohnen", "wohnen/wohnen/VERB")
                ),
            ]
            * 5,
        )
    }
    first = command("convert", "a.tmx", "--to", "czeng", files=files).split("\n")[0].split("\t")
    assert first[0] == "pair-1"
    assert {"0-0", "1-3"} <= set(first[9].split())
