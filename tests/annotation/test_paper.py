"""The figures of Brito, Almeida and Simões, read from the paper itself."""

import re

import polars as pl
import pytest

from annotation.engine import dictionaries
from formats.model import Annotation, Span
from tests.annotation.examples import regions_in, words_of, written

LANGS = ("en", "pt")


@pytest.fixture
def figure(shared):
    paper = (shared / "papers" / "annotated-tmx.txt").read_text()

    def numbered(number):
        text = paper[: paper.index(f"\nFig. {number}.")].split("```")[-2].strip()
        text = f"<tu>{text}</tu>" if text.startswith("<tuv") else text
        return text if text.startswith("<tmx") else f"<tmx><header/><body>{text}</body></tmx>"

    return numbered


def lemmatised(upload, units):
    return upload({"a": written("pltmx", units, LANGS)}, "en,pt")


def test_figure_2_is_figure_1_with_tags(upload, figure):
    [read] = upload.units({"a": figure(2)}, "en,pt")
    assert tuple(read.texts.values()) == upload({"a": figure(1)}, "en,pt")[0]
    words = words_of(read.texts["en"], read.annotations["en"], "lemma", "pos")
    assert words[:3] == ["Display/display/NN", "dialog/dialog/NN", "boxes/box/NNS"]


@pytest.mark.parametrize("number", [2, 3])
def test_figures_are_written_as_they_are_printed(upload, figure, number):
    def segments(file):
        return [found.split() for found in re.findall(r"CDATA\[(.*?)]]>", file, re.DOTALL)]

    units = upload.units({"a": figure(number)}, "en,pt")
    assert segments(written("atmx", units, LANGS)) == segments(figure(number))


def test_figure_3_has_expressions(upload, figure):
    [read] = upload.units({"a": figure(3)}, "en,pt")
    assert regions_in(read.texts["pt"], read.annotations["pt"]) == [
        ("Vista de Texto", {"type": "mwe", "lema": "vista_de_texto", "pos": "NP00000"})
    ]
    assert lemmatised(upload, [read]) == [("n_text_view", "n_vista_de_texto")]


def test_figure_6_follows_from_the_tags_that_it_shows(upload, figure):
    """Figure 2 tags three English words, and two Portuguese spans, otherwise than figure 6 does."""
    [read] = upload.units({"a": figure(2)}, "en,pt")
    assert lemmatised(upload, [read])[0][0] == "n_display n_dialog n_box from n_shell n_script"
    english, portuguese = (read.annotations[lang].words for lang in LANGS)
    for number, tag in {0: "VB", 1: "JJ", 4: "JJ"}.items():
        english[number].attributes["pos"] = tag
    portuguese[7].attributes["lemma"] = "script"
    said = {"type": "mwe", "lema": "a_partir_de", "pos": "SPS00"}
    expression = Span(portuguese[4].start, portuguese[6].end, said)
    read.annotations["pt"] = Annotation(portuguese, [expression])
    assert lemmatised(upload, [read]) == upload({"a": figure(6)}, "en,pt")


def test_composing_figure_5_gives_the_order_of_figure_7():
    """Figure 5 prints one entry each way. Those left out add the rest of 26.76 % and 6.57 %."""

    def entry(word, **translations):
        columns = {"translation": list(translations), "probability": list(translations.values())}
        constant = {"word": word, "pos": "VERB", "translation_pos": "VERB", "seen": 1}
        return pl.LazyFrame(columns).with_columns(**{k: pl.lit(v) for k, v in constant.items()})

    there = entry("imagine", imaginar=0.5924, supor=0.0229, ver=0.0219)
    back = entry("imaginar", imagine=0.4447, wonder=0.1081, think=0.0441, suppose=0.0076)
    found = dictionaries.synonyms(there, back).collect()
    assert found["translation"].to_list() == ["imagine", "wonder", "think", "suppose"]
    assert found["probability"].to_list()[:2] == pytest.approx([0.2676, 0.0657], abs=0.005)
