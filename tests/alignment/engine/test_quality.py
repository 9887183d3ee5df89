import random

import pytest

from alignment.engine.words import stem
from benchmarks.alignment_quality import TARGETS
from benchmarks.alignment_quality.cases import Case, cut, gold, messages, quality, retold, slices
from formats.model import Sentence


@pytest.mark.parametrize("name", TARGETS)
def test_gold_links_are_found_and_certainty_holds(shared, name):
    found = quality(gold(shared / "gold" / name))
    assert found.f1 >= TARGETS[name]
    assert found.sure >= 0.9


def test_a_missing_chapter_does_not_spoil_the_rest(shared):
    [case] = gold(shared / "gold" / "textberg-dev")
    least = quality([case]).f1 - 0.02
    assert quality([cut(case, 0, 0.4)]).f1 >= least
    assert quality([cut(case, 1, 0.7)]).f1 >= least


@pytest.mark.parametrize("lang", ["ru", "ar", "th"])
def test_other_scripts(lang):
    assert quality([retold(messages(lang), ("en", lang))]).f1 > 0.88


def test_documents_of_twenty_sentences():
    assert quality(list(slices(retold(messages("fi"), ("en", "fi")), 20))).f1 > 0.8


def test_a_long_text_with_no_word_in_common_survives_a_gap():
    chance = random.Random(1)
    weights = [1 / rank for rank in range(1, 2001)]
    rows = [chance.choices(range(2000), weights, k=chance.randint(3, 14)) for _ in range(2500)]
    source = [Sentence("".join(chr(0x4E00 + word) for word in row)) for row in rows]
    spell = str.maketrans("0123456789", "abdefglmno")
    target = [
        Sentence(" ".join(str(word * 7).translate(spell) for word in row if chance.random() < 0.8))
        for row in rows
    ]
    case = Case(source, target, ("zh", "en"), [((i,), (i,)) for i in range(len(rows))])
    assert quality([cut(case, 1, 0.3)]).f1 > 0.97


@pytest.mark.parametrize(
    "spellings",
    [
        ("Kongreß", "congrès", "конгресс"),
        ("Philosophie", "filosofia", "φιλοσοφία"),
        ("007", "٧", "７"),
    ],
)
def test_cognates_share_a_stem(spellings):
    assert len({stem(word) for word in spellings}) == 1
