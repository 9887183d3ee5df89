"""Random work on two branches, with words that are unique, so that any loss or copy shows."""

import copy
import random
from itertools import chain

import pytest

from corpora.store import differences, edits, relabelling
from corpora.store.merge.choices import Choices, Three
from corpora.store.merge.part import merge
from formats.model import Annotation, Link, Sentence, Span
from tests.corpora.samples import memory, only_part

SIZE = 12


def start(langs=("en", "de", "fr")):
    units = ({lang: f"{lang}{n}a {lang}{n}b {lang}{n}c" for lang in langs} for n in range(SIZE))
    return only_part(memory(*units))


def insert_after(text, key, new, words):
    items = list(text.sentences.items())
    items.insert(list(text.sentences).index(key) + 1, (new, words))
    text.sentences = dict(items)


class Person:
    """Does what the editors do, to the German links whose English comes from `units`."""

    def __init__(self, name, seed, units=range(SIZE)):
        self.name, self.seed, self.units = name, seed, units

    def work(self, part, steps=5):
        self.part, self.random = copy.deepcopy(part), random.Random(f"{self.name}{self.seed}")
        actions = [self.edit, self.mark, self.remove, self.merge, self.cut, self.split, self.join]
        for self.step in range(steps):
            if places := [n for n, link in enumerate(self.links) if self.owns(link)]:
                self.random.choice(actions)(self.random.choice(places))
        return self.part

    @property
    def links(self):
        return self.part.links.get("de", [])

    def owns(self, link):
        return all(int(key.partition("-")[0]) - 1 in self.units for key in chain(*link[:2]))

    def side(self, place):
        sides = [(lang, ids) for lang, ids in zip(("en", "de"), self.links[place], strict=False)]
        return self.random.choice([side for side in sides if side[1]])

    def edit(self, place):
        lang, ids = self.side(place)
        text = self.part.texts[lang]
        text.rewrite(ids[0], f"{text.sentences[ids[0]]} {self.name}{self.step}")

    def mark(self, place):
        name = self.random.choice(["approved", "banned"])
        link = self.links[place]
        self.links[place] = link._replace(attributes={**(link.attributes or {}), name: self.name})

    def remove(self, place):
        if all((link := self.links[place])[:2]):
            edits.remove(self.part, edits.shown(self.part, "en", "de", link).id, link)

    def merge(self, place):
        if len(two := self.links[place : place + 2]) == 2 and self.owns(two[1]):
            joined = Link(two[0].source + two[1].source, two[0].target + two[1].target)
            self.links[place : place + 2] = [joined]

    def cut(self, place):
        source, target, _ = self.links[place]
        halves = [
            Link(source[:1], target[1:] and target[:1]),
            Link(source[1:], target[1:] or target),
        ]
        self.links[place : place + 1] = [link for link in halves if any(link[:2])]

    def split(self, place):
        lang, ids = self.side(place)
        text, key = self.part.texts[lang], ids[-1]
        head, _, tail = text.sentences[key].rpartition(" ")
        if head:
            new = f"{key.partition('-')[0]}-{self.step}"
            text.rewrite(key, head)
            insert_after(text, key, new, tail)
            self.swap(lang, key, (key, new))

    def join(self, place):
        _, ids, _ = self.links[place]
        if len(ids) > 1:
            text = self.part.texts["de"]
            text.rewrite(ids[0], text.joined(ids[:2]))
            del text[ids[1]]
            self.swap("de", ids[1], ())

    def swap(self, lang, key, keys):
        def within(ids):
            return tuple(chain.from_iterable(keys if k == key else [k] for k in ids))

        for other, links in self.part.links.items():
            links[:] = [
                Link(within(s) if lang == "en" else s, within(t) if lang == other else t, marks)
                for s, t, marks in links
            ]


def reading(part):
    """All that people see, whatever the ids."""
    texts = {lang: list(text.sentences.values()) for lang, text in part.texts.items()}
    shown = {
        lang: [edits.shown(part, part.pivot, lang, link)[1:] for link in links]
        for lang, links in part.links.items()
    }
    return texts, shown


def words(part):
    return [w for t in part.texts.values() for s in t.sentences.values() for w in s.split()]


def merged(base, own, shared, side=None):
    choices = Choices(dict.fromkeys(merged(base, own, shared)[1].unsettled, side) if side else {})
    return merge(Three(base, own, shared), choices), choices


LANGUAGES = pytest.mark.parametrize("langs", [("en", "de"), ("en", "de", "fr")])


@LANGUAGES
def test_work_on_different_pairs_merges_as_if_done_in_turn(langs):
    for seed in range(150):
        border = random.Random(seed).randrange(1, SIZE)
        halves = [range(border), range(border, SIZE)][:: 1 if seed % 2 else -1]
        ana, ben = Person("ana", seed, halves[0]), Person("ben", seed, halves[1])
        base = start(langs)
        result, choices = merged(base, ana.work(base), ben.work(base))
        assert not choices.unsettled, seed
        assert reading(result) == reading(ben.work(ana.work(base))), seed


@LANGUAGES
def test_any_choices_give_a_sound_part_that_loses_no_word(langs):
    conflicts = 0
    for seed in range(150):
        base = start(langs)
        own, shared = Person("ana", seed).work(base, 8), Person("ben", seed).work(base, 8)
        asked = merged(base, own, shared)[1].described
        conflicts += len(asked)
        pick = random.Random(seed)
        choices = Choices({name: pick.choice(["own", "shared"]) for name in sorted(asked)})
        result = merge(Three(base, own, shared), choices)
        assert not choices.unsettled
        found = words(result)
        assert len(found) == len(set(found)), seed
        assert set(words(own)) & set(words(shared)) <= set(found), seed
        assert [w for w in found if w in words(base)] == [w for w in words(base) if w in found], (
            seed
        )
        for lang, links in result.links.items():
            for side, name in enumerate([result.pivot, lang]):
                linked = [key for link in links for key in link[side]]
                assert linked == [key for key in result.texts[name].sentences if key in linked], (
                    seed
                )
    assert conflicts > 150


@LANGUAGES
def test_one_sided_and_equal_work_is_kept_as_it_is(langs):
    for seed in range(40):
        base = start(langs)
        work = Person("ana", seed).work(base, 8)
        for own, shared in [(work, base), (base, work), (work, work)]:
            result, choices = merged(base, own, shared)
            assert (result, choices.unsettled) == (work, set()), seed


def test_the_difference_accounts_for_every_word_that_came_or_went():
    for seed in range(60):
        base = start()
        work = Person("ana", seed).work(base, 8)
        changes = list(differences.between(base, work))
        before, after = (
            {w for change in changes for pair in change[n] for w in " ".join(pair[1:3]).split()}
            for n in (1, 2)
        )
        assert set(words(work)) - set(words(base)) <= after
        assert set(words(base)) - set(words(work)) <= before
        assert bool(changes) == (base != work)


def test_regrouped_links_are_one_change():
    base = start()
    work = copy.deepcopy(base)
    work.links["de"][1:3] = [Link(("2", "3"), ("2",)), Link((), ("3",))]
    ((kind, before, after, _),) = differences.between(base, work)
    assert (kind, len(before)) == ("relinked", 2)
    assert [len(pair.source.split()) for pair in after] == [6, 0]


def changed(part, **texts):
    part = copy.deepcopy(part)
    for lang, text in texts.items():
        part.texts[lang].rewrite("2", text)
    return part


@pytest.mark.parametrize(
    ("own", "shared", "conflicts"),
    [({"de": "a"}, {"de": "b"}, 1), ({"de": "a"}, {"en": "b"}, 1), ({"de": "a"}, {"fr": "b"}, 0)],
)
def test_edits_conflict_only_within_a_pair(own, shared, conflicts):
    base = start()
    states = base, changed(base, **own), changed(base, **shared)
    assert len(merged(*states)[1].unsettled) == conflicts
    assert merged(*states, "own")[0] == changed(states[1], **({} if conflicts else shared))


def test_a_conflict_shows_both_sides_and_a_choice_lapses_with_them():
    base = start()
    own = changed(base, de="mein")
    ((name, conflict),) = merged(base, own, changed(base, de="unser"))[1].described.items()
    assert [state[0].target for state in conflict.states] == ["de1a de1b de1c", "mein", "unser"]
    choices = Choices({name: "own"})
    merge(Three(base, own, changed(base, de="neu")), choices)
    assert len(choices.unsettled) == 1


@pytest.mark.parametrize("names", [{"de": "nl"}, {"en": "sv"}, {"en": "de", "de": "en"}])
def test_edits_follow_a_relabelled_language(names):
    base = start()
    relabelled, edited = relabelling.relabel(base, names), changed(base, de="neu")
    for own, shared in [(relabelled, edited), (edited, relabelled)]:
        result, choices = merged(base, own, shared)
        assert (result, choices.unsettled) == (relabelling.relabel(edited, names), set())


def test_two_labels_for_one_language_conflict():
    base = start()
    own, shared = (relabelling.relabel(base, {"de": lang}) for lang in ("nl", "da"))
    assert len(merged(base, own, shared)[1].unsettled) == 1
    assert merged(base, own, shared, "own")[0] == own


def test_one_new_id_for_two_sentences():
    base = start(["en"])
    own, shared = copy.deepcopy(base), copy.deepcopy(base)
    insert_after(own.texts["en"], "1", "99", "mine")
    insert_after(shared.texts["en"], "5", "99", "theirs")
    sentences = merged(base, own, shared)[0].texts["en"].sentences
    assert (sentences["99"], list(sentences.values())[1]) == ("theirs", "mine")


def test_an_annotation_stays_unless_its_words_changed():
    base = start()
    tagged = copy.deepcopy(base)
    for key in "12":
        text = tagged.texts["de"]
        text[key] = Sentence(text.sentences[key], annotation=Annotation([Span(0, 4, {"pos": "X"})]))
    assert [change.note for change in differences.between(base, tagged)] == [
        "The annotation of 2 German sentences changed."
    ]
    for sides in [(tagged, changed(base, de="neu")), (changed(base, de="neu"), tagged)]:
        result, choices = merged(base, *sides)
        assert (list(result.texts["de"].markup), choices.unsettled) == (["1"], set())
