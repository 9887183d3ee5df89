import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpora.store.layout import PartKey
from corpora.store.parts import Part
from formats.model import Link
from formats.xces import Text
from workbench import feedback
from workbench.projects import linking, phrases
from workbench.projects.linking import Translation

SHAPES = st.lists(st.sampled_from([(1, 1), (2, 1), (1, 2), (1, 0), (2, 0), (0, 1)]), max_size=12)


@given(SHAPES, st.randoms())
def test_translations_keep_every_link_and_id_valid(shapes, chance):
    english, spanish, links = Text(), Text(), []
    for shape in shapes:
        sides = []
        for text, count in zip((english, spanish), shape, strict=True):
            sides.append(tuple(str(len(text.sentences) + n + 1) for n in range(count)))
            text.sentences |= {key: f"old {key}" for key in sides[-1]}
        links.append(Link(*sides))
    old = list(spanish.sentences)
    part = Part(PartKey(1, 1, "a"), "en", {}, {"en": english, "es": spanish}, {"es": links})
    before = linking.slots(part, "en", "es")
    picked = [anchor for anchor, slot in before.items() if slot.free and chance.random() < 0.6]
    chance.shuffle(picked)

    linking.put(part, "es", {key: Translation(f"new {key}", {"origin": "human"}) for key in picked})
    after = linking.slots(part, "en", "es")
    for anchor, slot in before.items():
        assert after[anchor].translation == (
            f"new {anchor}" if anchor in picked else slot.translation
        )
    keys = list(part.texts["es"].sentences)
    assert [key for link in part.links["es"] for key in link.target] == keys
    assert [key for key in keys if key in old] == old
    assert sorted(key for link in part.links["es"] for key in link.source) == sorted(
        english.sentences
    )
    firsts = [int(link.source[0]) for link in part.links["es"] if link.source]
    assert firsts == sorted(firsts)


@pytest.mark.parametrize(
    ("text", "old", "case", "whole", "expected"),
    [
        ("La lima, limas", "lima", False, True, "La x, limas"),
        ("Lima, limas", "lima", False, False, "X, xs"),
        ("Lima, lima", "lima", True, True, "Lima, x"),
        ("İyi lima", "lima", False, True, "İyi x"),
        ("打开文件夹", "文件", False, True, "打开x夹"),
        ("किताबें किताब", "किताब", False, True, "किताबें x"),
        ("a.c abc", "a.c", False, True, "x abc"),
    ],
)
def test_what_is_typed_is_found_as_it_stands(text, old, case, whole, expected):
    assert phrases.replaced(text, old, "x", case=case, whole=whole) == expected


def test_feedback_guesses_no_replacement_in_a_rewritten_passage():
    case = feedback.Case(
        1, "", "Complacer introducir vuestra clave.", "Por favor, introduzca ya su clave."
    )
    found = {one.word: one.replacements for one in feedback.report([case]).corrected}
    assert found == {"complacer": [], "introducir": [("introduzca", 1)], "vuestra": []}


def test_feedback_tells_untranslated_words_from_corrected_ones():
    rows = [
        ("Open the Widget file.", "Abra la lima Widget.", "Abra el archivo Widget."),
        ("A file for the plugin", "Una lima para el plugin", "Una carpeta para el módulo extra"),
        ("The file is a tool.", "La lima es útil.", "La lima es útil."),
        ("The big file", "La grande lima", "La lima grande"),
        ("File 7", "Lima 7", "Archivo 8"),
    ]
    report = feedback.report(feedback.Case(number, *row) for number, row in enumerate(rows, 1))
    assert (report.sentences, report.changed) == (5, 4)
    assert [(one.word, one.replacements) for one in report.untranslated] == [
        ("plugin", [("módulo extra", 1)])
    ]
    lima, la = report.corrected
    assert (lima.word, lima.count, lima.written) == ("lima", 3, 5)
    assert lima.replacements == [("archivo", 2), ("carpeta", 1)]
    assert [case.number for case in lima.examples] == [1, 2, 5]
    assert (la.word, la.replacements) == ("la", [("el", 1)])
