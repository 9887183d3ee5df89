import random
import re
import shutil
from collections import Counter
from itertools import groupby

import pytest

from corpora.index import shards
from corpora.index.snapshot import Table
from language.errors import BadInput
from selections import licences
from selections.engine.work import TooSlow, Work
from selections.steps import STEPS
from tests.selections.engine import Shelf
from tests.selections.samples import BASIC, NOISY, catalog, distinct, spelt


def letters(text):
    return re.sub(r"[\W\d_]", "", text.casefold())


def random_recipe(chance, text):
    langs = chance.choice([["en", "de"], ["de", "en"], ["de"]])
    usable = [name for name, step in STEPS.items() if len(langs) == 2 or not step.bilingual]
    tuned = {
        "length": {"min": chance.randint(0, 2), "max": chance.randint(3, 30)},
        "ratio": {"max": chance.uniform(1.1, 3)},
        "duplicates": {"near": chance.random() < 0.5},
        "sample": {"size": chance.randint(1, 200)},
        "overlap": {"text": text},
        "in_domain": {"text": text, "min": 0.1},
    }
    names = chance.sample(sorted(set(usable) - {"embedding", "translation"}), chance.randint(0, 6))
    steps = [
        {"filter": name, "enabled": chance.random() < 0.9} | tuned.get(name, STEPS[name].initial)
        for name in names
    ]
    sources = [
        {"corpus": "a/b"},
        {"corpus": "a/b", "document": "1-2-sample"},
        {"corpus": "a/c", "cap": 25},
        {"corpus": "a/c", "weight": 0.5},
    ]
    split = chance.choice([None, {"dev": 3, "test": 0.1}, {"test": 5, "by": "document"}])
    more = {"langs": langs, "sources": chance.sample(sources, chance.randint(1, 3))}
    return steps, more | {"split": split, "seed": chance.randrange(100)}


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    real = random.Random(0).sample(catalog("de"), 150)
    damaged = [("Tom &amp; “Jerry”", "GrÃ¼n"), ("a\u00adb", "c")]
    shelf = Shelf(tmp_path_factory.mktemp("shelf"))
    shelf.add(real[:60], real[50:100] + NOISY, damaged).add(real[90:], NOISY, name="a/c")
    return shelf


@pytest.mark.parametrize("seed", range(40))
def test_the_funnel_ends_at_the_exported_line_count(mixed, seed):
    steps, more = random_recipe(random.Random(seed), mixed.upload("Open the file.", "The user"))
    run = mixed.run(*steps, **more)
    if run.outcome().funnel.problem:
        run = mixed.run(*steps, **more | {"split": None})
    funnel, archive = run.outcome(charts=True).funnel, mixed.export(run)
    for lang in more["langs"]:
        lines = {part: len(archive.lines(f"{part}.{lang}")) for part in funnel.parts}
        assert lines == funnel.parts
        assert sum(lines.values()) == funnel.output
    stages = [*funnel.stages, funnel.twins]
    assert funnel.input - sum(stage.removed for stage in stages) == funnel.output
    for number, flow in enumerate(funnel.sources):
        removed = sum(stage.by_source[number] for stage in stages if stage.removed)
        assert flow.input - removed == flow.output
    assert sum(funnel.licences.values()) == funnel.output


def test_a_changed_threshold_reads_no_text(shelf, monkeypatch):
    shelf.add(NOISY).run(*BASIC).outcome()
    monkeypatch.setattr(Table, "path", property(lambda _: pytest.fail("the text was read")))
    steps = [{"filter": "length", "max": 3}, {"filter": "ratio", "max": 1.2}, *BASIC[2:]]
    assert shelf.run(*steps).outcome(charts=True).funnel.stages[0].removed == 6


def test_a_histogram_counts_both_sides_of_what_reaches_its_step(shelf):
    run = shelf.add(NOISY).run({"filter": "identical"}, {"filter": "length", "max": 100})
    bars = run.outcome(charts=True).funnel.stages[1].chart.bars
    counted = {
        2 * n: (bar.kept, bar.removed) for n, bar in enumerate(bars) if bar.kept + bar.removed
    }
    assert counted == {0: (1, 0), 2: (4, 0), 4: (4, 0), 8: (1, 0), 100: (0, 2)}


def test_examples_are_drawn_from_all_that_is_removed(shelf):
    run = shelf.add(distinct(100), distinct(100)).run({"filter": "duplicates"})
    examples = list(run.outcome().funnel.stages[0].examples)
    assert len(examples) == 5
    assert min(examples) >= 100
    assert max(examples) > 120


def test_what_is_not_measured_yet_can_be_too_slow_and_then_reports_progress(shelf, small_parts):
    step, seen = {"filter": "repetition"}, []
    with pytest.raises(TooSlow):
        shelf.add(distinct(50)).run(step, work=Work(0.01)).outcome()
    shelf.run(step, work=Work(progress=seen.append)).outcome()
    assert (seen, seen[-1], len(set(seen)) > 4) == (sorted(seen), 1, True)
    assert shelf.run(step, work=Work(0.01)).outcome().funnel.output == 50


@pytest.mark.parametrize("document", [1, 2, 3, 4])
def test_a_source_can_be_one_document(shelf, small_parts, document):
    texts = [distinct(2), distinct(25, 100), distinct(1, 200), distinct(2, 300)]
    source = {"corpus": "a/b", "document": f"1-{document}-sample"}
    assert shelf.add(*texts).kept(sources=[source]) == texts[document - 1]


@pytest.mark.parametrize("by", ["pair", "document"])
@pytest.mark.parametrize("seed", range(4))
def test_nothing_held_out_has_a_twin_in_train(shelf, by, seed):
    chance = random.Random(seed)

    def sentence():
        word = spelt(chance.randrange(150))
        return chance.choice([word, word.upper(), f"{word}!", f"{chance.randrange(9)}. {word}"])

    shelf.add(*([(sentence(), sentence()) for _ in range(10)] for _ in range(12)))
    split = {"dev": 10, "test": 10, "by": by}
    train, dev, test = (
        shelf.kept(split=split, part=p, seed=seed) for p in ("train", "dev", "test")
    )
    assert (len(dev), len(test), len(train) > 20) == (10, 10, True)
    trained = {letters(side) for pair in train for side in pair}
    assert not trained & {letters(side) for pair in dev + test for side in pair}


def test_holding_out_costs_train_nothing_where_that_can_be(shelf):
    shelf.add(distinct(30) + distinct(20))
    assert shelf.run(split={"dev": 5, "test": 0.1}).outcome().funnel.parts == {
        "train": 40,
        "dev": 5,
        "test": 5,
    }


def test_a_split_by_document_keeps_documents_whole(shelf, small_parts):
    documents = [distinct(size, 100 * n) for n, size in enumerate([25, 4, 60, 3, 12, 5])]
    held_out = set(shelf.add(*documents).kept(split={"test": 10, "by": "document"}, part="test"))
    assert 5 <= len(held_out) <= 20
    assert all(set(text) <= held_out or held_out.isdisjoint(text) for text in documents)


@pytest.mark.parametrize(
    ("pairs", "split", "cause"),
    [
        (distinct(9), {"dev": 1, "by": "document"}, "at least 2 documents"),
        ([(f"Line {n}", f"Zeile {n}") for n in range(9)], {"dev": 1}, "nothing to train on"),
    ],
)
def test_a_split_that_cannot_be_made_says_why(shelf, pairs, split, cause):
    with pytest.raises(BadInput, match=cause):
        shelf.add(pairs).kept(split=split)


def test_czeng_has_shuffled_blocks_of_consecutive_pairs_in_a_hundred_sections(shelf):
    pairs = distinct(3000)
    place = {pair: number for number, pair in enumerate(pairs)}
    gaps = {"filter": "pattern", "pattern": "bb$"}
    run = shelf.add(pairs[:1000], pairs[1000:]).run(gaps, split={"by": "czeng"})
    archive, funnel = shelf.export(run), run.outcome().funnel
    names = [name.removesuffix(".en") for name in archive.namelist() if name.endswith(".en")]
    assert Counter(name[:-2] for name in names) == {"train": 80, "dtest": 10, "etest": 10}
    assert (names[0], names[80], names[99]) == ("train00", "dtest80", "etest99")
    blocks = {
        name: [
            [place[pair] for _, pair in block]
            for _, block in groupby(
                zip(archive.lines(f"{name}.blocks"), archive.pairs(name), strict=True),
                lambda line: line[0],
            )
        ]
        for name in names
    }
    everything = [block for section in blocks.values() for block in section]
    assert all(block == list(range(block[0], block[-1] + 1)) for block in everything)
    assert max(map(len, everything)) == 13
    assert not any(999 in block and 1000 in block for block in everything)
    assert sum(map(len, everything)) == funnel.output == 2970
    assert any(section != sorted(section) for section in blocks.values())
    assert 200 < funnel.parts["test"] < 400


@pytest.mark.parametrize("split", [{"dev": 5}, {"test": 9, "by": "document"}, {"by": "czeng"}])
def test_exported_bytes_do_not_depend_on_how_the_index_is_cut(shelf, monkeypatch, split):
    shelf.add(*(distinct(7, 7 * n) for n in range(12)))
    sources = [{"corpus": "a/b", "document": "1-9-sample"}, {"corpus": "a/b", "cap": 70}]
    formats = ["moses"] if split == {"by": "czeng"} else ["moses", "parquet", "xces"]

    def exported():
        run = shelf.run({"filter": "sample", "share": 0.8}, sources=sources, split=split)
        return len(run.input.pieces), [shelf.export(run, name).content for name in formats]

    pieces, before = exported()
    shutil.rmtree(shelf.folder / "0.index")
    monkeypatch.setattr(shards, "FULL", 20)
    assert exported() == (7, before)
    assert pieces == 2


def test_licences_are_those_of_what_is_kept(shelf):
    shelf.add((distinct(2), {"licence": "CC-BY-NC-4.0"}), distinct(3), licence="CC-BY-SA-4.0")
    assert shelf.run().outcome().funnel.licences == {"CC-BY-NC-4.0": 2, "CC-BY-SA-4.0": 3}
    step = {"filter": "licence", "remove": ["cc-by-nc-4.0"]}
    assert shelf.run(step).outcome().funnel.licences == {"CC-BY-SA-4.0": 3}


@pytest.mark.parametrize(
    ("names", "flags"),
    [
        ("CC-BY-4.0 MIT CC0-1.0 CC-BY-SA-3.0 CC-BY-SA-4.0", []),
        ("CC-BY-SA-4.0 GPL-3.0-only", []),
        ("CC-BY-NC-4.0 CC-BY-NC-SA-4.0", ["non-commercial", "non-commercial"]),
        ("CC-BY-SA-4.0 CC-BY-NC-4.0", ["conflict", "non-commercial"]),
        ("CC-BY-SA-4.0 CC-BY-NC-SA-4.0", ["conflict", "non-commercial"]),
        ("CC-BY-SA-4.0 ODbL-1.0", ["conflict"]),
        ("GPL-2.0-only GPL-3.0-or-later", ["conflict"]),
        ("GPL-3.0-only proprietary", ["conflict", "proprietary"]),
        ("CC-BY-ND-4.0", ["adapted"]),
    ],
)
def test_licences_are_flagged(names, flags):
    found = licences.flags(names.split())
    assert len(found) == len(flags)
    assert all(word in flag for word, flag in zip(flags, found, strict=True))
