from dataclasses import replace

import pytest

from alignment.engine.heap import align_heap
from alignment.engine.pairing.mapping import read_mapping
from alignment.engine.pairing.names import name_patterns
from alignment.engine.pairing.proposals import pair_documents
from benchmarks.alignment_quality.cases import gold, heap, messages, retold, slices
from formats.model import Document, Sentence
from formats.report import Report
from language.errors import BadInput

LANGS = ("en", "de")


def documents(source_names, target_names):
    """Documents at the same position translate each other."""
    cases = list(slices(retold(messages("de"), LANGS), 15))
    return [
        [Document(name, "text", LANGS[k], cases[at][k]) for at, name in enumerate(names)]
        for k, names in enumerate((source_names, target_names))
    ]


def named(pairing):
    return {(one.source.name, one.target.name) for one in pairing.proposals}


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("en/{}.txt", "de/{}.txt"),
        ("{}_EN.docx", "{}-de.pdf"),
        ("{}.en", "{}.de"),
        ("{}.txt", "{}_de.txt"),
        ("{}.docx", "{}.pdf"),
        ("English/{}.en-US.html", "Deutsch/{}.de_DE.html"),
        ("{}ENG.txt", "{}GER.txt"),
        ("originals/{}.txt", "final translations/{} (checked).txt"),
        ("site/1033/{}.htm", "site/1031/{}.htm"),
    ],
)
def test_the_pattern_of_names_is_learned(source, target):
    stems = ["part1", "part2", "rio de janeiro", "2024/report", "2025/report"]
    sources = [source.format(stem) for stem in [*stems, "only here"]]
    targets = [target.format(stem) for stem in [*stems[::-1], "only there"]]
    pairs = [pair for pattern in name_patterns(sources, targets, LANGS) for pair in pattern.pairs]
    assert sorted(pairs) == [(i, 4 - i) for i in range(5)]


def test_names_that_say_nothing_make_no_pairs():
    assert name_patterns(["doc1", "doc2", "doc5"], ["doc3", "doc4", "doc6"], LANGS) == []


def test_names_come_first_and_content_takes_the_rest():
    sources, targets = documents(["a_en", "b_en", "x", "lonely"], ["a_de", "b_de", "y"])
    proposals, leftovers = pair_documents(sources, targets, LANGS)
    assert [(one.source.name, one.target.name, one.reason) for one in proposals] == [
        ("a_en", "a_de", "the names differ in “en” and “de”"),
        ("b_en", "b_de", "the names differ in “en” and “de”"),
        ("x", "y", "similar content"),
    ]
    assert min(one.confidence for one in proposals) > 0.9
    assert [one.name for one in leftovers] == ["lonely"]


def test_content_overrules_numbers_that_match_by_chance():
    sources, targets = [f"en/{n}" for n in range(8)], [f"de/{(n + 3) % 8}" for n in range(8)]
    pairing = pair_documents(*documents(sources, targets), LANGS)
    assert named(pairing) == set(zip(sources, targets, strict=True))


def test_decisions_are_honoured():
    sides = documents(["a_en", "b_en", "c_en"], ["a_de", "b_de", "c_de"])
    confirmed = [("a_en", "b_de"), ("gone", "c_de")]
    pairing = pair_documents(*sides, LANGS, confirmed=confirmed, denied=[("c_en", "c_de")])
    assert named(pairing) == {("a_en", "b_de")}
    assert pairing.proposals[0][2:] == (1, "confirmed")
    assert len(pairing.leftovers) == 4


def test_one_document_a_side_is_a_pair_unless_denied():
    sides = [[Document(lang, "text", lang, iter([Sentence(lang)]))] for lang in LANGS]
    assert named(pair_documents(*sides, LANGS)) == {LANGS}
    assert named(pair_documents(*documents(["en"], ["de"]), LANGS, denied=[LANGS])) == set()


def test_unrelated_and_empty_documents_are_left_over():
    sources, targets = documents("abcdef", "uvwxyz")
    sources[0] = replace(sources[0], sentences=[])
    assert named(pair_documents(sources[:3], targets[3:], LANGS)) == set()


def test_200_shuffled_documents(shared):
    [novel] = gold(shared / "gold" / "1984-hu")
    sources, targets, wanted = heap(list(slices(novel, 12))[:110])
    assert len(sources) + len(targets) == 200
    found = named(pair_documents(sources, targets, novel.langs))
    assert len(found & wanted) >= max(0.98 * len(found), 0.95 * len(wanted))


def test_a_heap_becomes_bitexts_and_the_rest_is_reported():
    sources, targets = documents(["a", "b", "lonely"], ["x", "y"])
    targets[0] = replace(targets[0], lang="de-AT")
    french, report = Document("c", "text", "fr", [Sentence("Oui.")]), Report()
    bitexts = list(align_heap([*targets, french, *sources], LANGS, report))
    assert [(one.source.name, one.target.name) for one in bitexts] == [("a", "x"), ("b", "y")]
    for bitext in bitexts:
        ids = [key for link in bitext.links for key in link.source]
        assert ids == [str(n) for n, _ in enumerate(bitext.source.sentences, 1)]
        assert max(float(link.attributes["certainty"]) for link in bitext.links) > 0.9
    assert report.warnings() == [
        "c: skipped 1: a document in French",
        "lonely: skipped 1: a document whose translation was not found",
    ]


HEAP = ["up.zip/en/a, b.txt", "up.zip/en/Über.txt", "up.zip/old/Über.txt"], ["de/x.pdf", "de/y.pdf"]


@pytest.mark.parametrize(
    "text",
    [
        "up.zip/en/a, b.txt\tde/x.pdf\nup.zip/en/Über.txt\tde/y.pdf\n",
        '\ufeff"a, b.txt", x.pdf\r\n,\r\nen\\U\u0308ber.txt,Y.PDF\r\n',
        "x;a, b;a note\n\ny;./en/über\nx;a, b\n",
    ],
)
def test_mapping_files_as_people_write_them(text):
    report = Report()
    pairs = read_mapping(text.splitlines(), "map.csv", *HEAP, report)
    assert pairs == list(zip(*HEAP, strict=False))
    assert report.warnings() == []


def test_mapping_problems_name_their_line():
    report = Report()
    assert len(read_mapping(["Source,Target", "en/Über,y"], "map.csv", *HEAP, report)) == 1
    assert "(line 1)" in report.warnings()[0]
    with pytest.raises(BadInput, match="line 2: a name fits both"):
        read_mapping(["", "Über.txt,y"], "map.csv", *HEAP, report)
    with pytest.raises(BadInput, match="no line names"):
        read_mapping(["one two"], "map.csv", *HEAP, report)
