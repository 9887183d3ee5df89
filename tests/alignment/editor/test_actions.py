"""The actions on a part, without Django."""

import copy
import random
import re
from dataclasses import replace

import pytest

from alignment.editor import alternatives, realigning, undoing
from alignment.editor.actions import ACTIONS, Action, apply
from alignment.editor.attaching import attached
from alignment.editor.sheet import Conflict, Sheet, Spot
from corpora.store.layout import PartKey
from corpora.store.parts import Part
from formats.model import Link, Sentence
from formats.xces import Text
from language.errors import BadInput
from tests.corpora.samples import bitext, link, memory, only_part


def sheet_of(*written):
    found = [link(one) for one in written]
    sides = [[f"{name} {key}." for one in found for key in one[k]] for k, name in enumerate("ab")]
    return Sheet(only_part(bitext(*sides, written)), "de")


def shown(part, lang="de"):
    return [f"{' '.join(one.source)};{' '.join(one.target)}" for one in part.links[lang]]


def random_links(chance, source, target):
    source, target, found = [*source], [*target], []
    while source or target:
        a, b = chance.choice([(1, 1), (1, 1), (2, 1), (1, 2), (2, 2), (1, 0), (0, 1), (3, 1)])
        if source[:a] or target[:b]:
            found.append(Link(tuple(source[:a]), tuple(target[:b]), {"certainty": "0.50"}))
        source, target = source[a:], target[b:]
    return found


def random_part(chance, most=12):
    texts = {
        lang: Text({str(n): f"{lang} word {n}." for n in range(1, chance.randint(2, most))})
        for lang in ("en", "de", "fr")
    }
    made = {
        key: random_links(chance, texts["en"].sentences, texts[key[0]].sentences)
        for key in [("de", ""), ("fr", ""), ("de", "lines"), ("fr", "lines")]
    }
    links = {lang: made.pop((lang, "")) for lang in ("de", "fr")}
    return Part(PartKey(1, 1, "a"), "en", {}, texts, links, made)


def random_step(chance, part):
    sheet, side = Sheet(part, chance.choice(["de", "fr"])), chance.randrange(2)
    key = chance.choice([*sheet.texts[side].sentences])
    text = chance.choice([f"New {chance.random()}", f"{chance.random()}\nTwo.", "A\nB\nC"])
    try:
        return apply(sheet, Action(chance.choice([*ACTIONS]), Spot(side, key), text, "ana")).part
    except BadInput:
        return part


def assert_whole(part):
    every = [*part.links.items(), *((lang, rows) for (lang, _), rows in part.alternatives.items())]
    for lang, rows in every:
        assert all(one.source or one.target for one in rows)
        assert [key for one in rows for key in one.source] == [*part.texts["en"].sentences]
        assert [key for one in rows for key in one.target] == [*part.texts[lang].sentences]


@pytest.mark.parametrize("seed", range(10))
def test_every_sentence_stays_in_one_link_and_undo_retraces_every_step(seed):
    chance = random.Random(seed)
    for _ in range(10):
        states = [random_part(chance)]
        copies, used = [copy.deepcopy(states[0])], set()
        for _ in range(25):
            states.append(part := random_step(chance, states[-1]))
            copies.append(copy.deepcopy(part))
            assert_whole(part)
            for lang, text in part.texts.items():
                new = text.sentences.keys() - states[-2].texts[lang].sentences.keys()
                assert all(re.fullmatch(r"\d+-\w+", key) for key in new)
                assert not new & used
                used |= new
        now = states[-1]
        for step in range(len(states) - 1, 0, -1):
            now = undoing.take_back(states[step - 1], states[step], now)
            assert now == copies[step - 1]
            assert_whole(now)


def test_undo_after_other_peoples_actions_keeps_the_part_whole_or_is_refused():
    chance, undone, refused = random.Random(1), 0, 0
    for _ in range(600):
        before = random_part(chance, most=20)
        now = after = random_step(chance, before)
        for _ in range(3):
            now = random_step(chance, now)
        try:
            part = undoing.take_back(before, after, now)
        except Conflict:
            refused += 1
            continue
        undone += 1
        assert_whole(part)
        for lang, text in now.texts.items():
            theirs = text.sentences.items() - after.texts[lang].sentences.items()
            assert theirs <= part.texts[lang].sentences.items()
    assert undone > 200
    assert refused > 50


@pytest.mark.parametrize(
    ("before", "name", "side", "key", "after"),
    [
        (["1;1", "2;", "3;2"], "merge", 0, "1", ["1 2;1", "3;2"]),
        (["1 2;1 2"], "split", 1, "2", ["1;1", "2;2"]),
        (["1;1"], "split", 0, "1", ["1;", ";1"]),
        (["1 2 3;1"], "split", 0, "3", ["1 2;1", "3;"]),
        (["1;1", "2;2 3"], "up", 1, "2", ["1;1 2", "2;3"]),
        (["1;1 2", "2;3"], "down", 1, "2", ["1;1", "2;2 3"]),
        (["1;", ";1"], "up", 1, "1", ["1;1"]),
        (["1;1"], "down", 1, "1", ["1;", ";1"]),
        (["1;1", ";2", "2;3"], "join", 0, "1", ["1;1 2 3"]),
    ],
)
def test_actions(before, name, side, key, after):
    assert shown(apply(sheet_of(*before), Action(name, Spot(side, key))).part) == after


def test_a_changed_link_loses_its_confirmation_but_not_its_ban():
    sheet = sheet_of("1;1", "2;2")
    marked = [link("1;1", approved="ana", certainty="0.9"), link("2;2", banned="yes")]
    sheet = Sheet(replace(sheet.part, links={"de": marked}), "de")
    merged = apply(sheet, Action("merge", Spot(0, "1"))).part
    assert merged.links["de"] == [link("1 2;1 2", banned="yes")]


def test_a_subtitle_shares_out_its_time_and_chinese_joins_without_a_space():
    part = sheet_of("1;1").part
    part.texts["de"]["1"] = Sentence("你好。再见。", True, {"start": "10", "end": "14"})
    split = apply(Sheet(part, "de"), Action("correct", Spot(1, "1"), "你好。\r\n再见。")).part
    assert [float(times["end"]) for times in split.texts["de"].attributes.values()] == [12, 14]
    joined = apply(Sheet(split, "de"), Action("join", Spot(1, "1"))).part.texts["de"]["1"]
    assert joined == Sentence("你好。再见。", True, {"start": "10.000", "end": "14.000"})


def test_a_unit_without_the_language_shows_as_a_null_link():
    units = {"en": "a", "de": "x"}, {"en": "b", "fr": "y"}, {"en": "c", "de": "z"}
    sheet = Sheet(only_part(memory(*units)), "de")
    assert sheet.rows == [link("1;1"), link("2;"), link("3;3")]
    assert shown(apply(sheet, Action("join", Spot(0, "1"))).part, "fr") == ["1;2"]


def test_a_stale_action_holds_only_if_its_links_are_as_they_were_seen():
    seen = sheet_of("1;1", "2;2", "3;3", "4;4")
    now = Sheet(apply(seen, Action("merge", Spot(0, "1"))).part, "de")
    assert shown(apply(now, Action("merge", Spot(0, "3")), seen).part) == ["1 2;1 2", "3 4;3 4"]
    for stale in (Action("merge", Spot(0, "2")), Action("up", Spot(1, "3"))):
        with pytest.raises(Conflict):
            apply(now, stale, seen)


@pytest.mark.parametrize("seed", range(8))
def test_realigning_keeps_confirmed_links_and_those_above(seed):
    chance = random.Random(seed)
    part = random_part(chance, most=30)
    for _ in range(20):
        part = random_step(chance, part)
    sheet = Sheet(part, "de")
    row = chance.randrange(len(sheet.rows))
    new = realigning.realign(sheet, sheet.spot_in(row)).part
    assert_whole(new)
    assert new.links["de"][:row] == sheet.rows[:row]
    assert all(one in new.links["de"] for one in sheet.rows if "approved" in (one.attributes or {}))


def test_a_link_never_leaves_its_part():
    parts = [
        Part(PartKey(1, 1, "a", n), "en", {}, {"en": Text(dict.fromkeys(keys, "x"))})
        for n, keys in enumerate(["12", "34"], 1)
    ]
    found = [link(one) for one in [";1", "1;2", "2 3;3", ";4", "4;5"]]
    first, second = attached(parts, "de", Text(dict.fromkeys("12345", "y")), found)
    assert (shown(first), shown(second)) == ([";1", "1;2", "2;3"], ["3;", ";4", "4;5"])
    assert [*second.texts["de"].sentences] == ["4", "5"]


def test_differences_are_the_stretches_between_shared_links():
    one = [link(written) for written in ["1;1", "2;2", "3;3", "4;4", "5;", ";5"]]
    other = [link(written) for written in ["1;1", "2 3;2 3", "4;4", ";5", "5;"]]
    assert [*alternatives.differences(one, other)] == [(range(1, 3), range(1, 2))]
