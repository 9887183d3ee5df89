import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from alignment.engine import aligning, embeddings
from alignment.engine.aligning import align, align_many, choose_method
from alignment.engine.links import ScoredLink
from benchmarks.alignment_quality.cases import messages, quality, retold, slices
from formats.model import Sentence
from language.errors import BadInput

LANGS = ("en", "de")
seconds = st.floats(-10, 1e9).map(str)
sentences = st.lists(
    st.builds(
        Sentence,
        st.text(max_size=12) | st.sampled_from(["", "Yes.", "1 2 3", "山" * 300, "a b " * 200]),
        st.booleans(),
        st.fixed_dictionaries({"start": seconds, "end": seconds}),
    ),
    max_size=25,
)


def text(*lines):
    return [Sentence(line) for line in lines]


def sides(links):
    return [link[:2] for link in links]


def assert_whole(links, source, target):
    assert [i for link in links for i in link.source] == list(range(len(source)))
    assert [j for link in links for j in link.target] == list(range(len(target)))
    assert all((link.source or link.target) and 0 <= link.certainty <= 1 for link in links)


@pytest.mark.filterwarnings("error")
@given(sentences, sentences, st.sampled_from(["default", "gale-church", "lines", "subtitles"]))
def test_every_sentence_is_in_one_link_in_order(source, target, method):
    assert_whole(align(source, target, LANGS, method=method), source, target)


@pytest.mark.parametrize("sizes", [(0, 0), (0, 3), (3, 0), (1, 1), (1, 700), (700, 2)])
def test_sides_of_any_size(sizes):
    source, target = (text(*["The same again."] * size) for size in sizes)
    assert_whole(align(source, target, LANGS), source, target)


@given(st.lists(st.tuples(sentences, sentences), max_size=4))
def test_pooled_documents_keep_their_own_sentences(pairs):
    for pair, links in zip(pairs, align_many(pairs, LANGS, method="default"), strict=True):
        assert_whole(links, *pair)


@given(
    st.lists(st.tuples(st.integers(0, 8), st.integers(0, 3), st.booleans()), max_size=12),
    st.sampled_from(["default", "gale-church", "lines"]),
    st.randoms(),
)
def test_confirmed_links_are_kept(steps, method, chance):
    confirmed, i, j = [], 0, 0
    for a, b, confirm in steps:
        if confirm and a + b:
            confirmed.append(ScoredLink(tuple(range(i, i + a)), tuple(range(j, j + b))))
        i, j = i + a, j + b
    source, target = (text(*chance.choices(["", "One.", "And two more."], k=k)) for k in (i, j))
    links = align(source, target, LANGS, method=method, confirmed=confirmed[::-1])
    assert_whole(links, source, target)
    assert set(confirmed) <= set(links)


def test_the_rest_is_aligned_around_confirmed_links():
    case = retold(messages("de")[:120], LANGS)
    confirmed = [ScoredLink(*link) for link in case.links[:30]]
    assert quality([case], [align(*case[:3], confirmed=confirmed)]).f1 > 0.9


@pytest.mark.parametrize(
    ("confirmed", "cause"),
    [
        ([((0,), (2,)), ((1,), (1,))], "cross at sentence 2"),
        ([((0,), (0,)), ((0, 1), ())], "sentence 1 is in two"),
        ([((0, 2), (0,))], "skips a sentence"),
        ([((3,), (0,))], "does not have"),
    ],
)
def test_impossible_confirmations_are_refused(confirmed, cause):
    with pytest.raises(BadInput, match=cause):
        align(text(*"abc"), text(*"abc"), LANGS, confirmed=[ScoredLink(*c) for c in confirmed])


def test_line_by_line_keeps_to_the_lines_and_doubts_a_slip():
    source, target = (text(*side) for side in zip(*messages("de")[:40], strict=True))
    links = align(source, target[:20] + target[21:], LANGS, method="lines")
    assert sides(links) == [((i,), (i,)) for i in range(39)] + [((39,), ())]
    assert min(link.certainty for link in links[:18]) > 0.5
    assert max(link.certainty for link in links[22:]) < 0.1


def test_gale_church_goes_by_length_alone():
    source = text("a" * 100, "a" * 40, "a" * 60, "a" * 200, "a" * 30)
    target = text("b" * 104, "b" * 98, "b" * 90, "b" * 115, "b" * 28)
    links = align(source, target, LANGS, method="gale-church")
    assert sides(links) == [((0,), (0,)), ((1, 2), (1,)), ((3,), (2, 3)), ((4,), (4,))]


def test_paragraph_marks_settle_what_the_text_leaves_open():
    def paragraphs(word, *sizes):
        return [Sentence(f"{word}.", place == 0) for size in sizes for place in range(size)]

    for sizes, joined in (((2, 1), (0, 1)), ((1, 2), (1, 2))):
        links = align(paragraphs("Aaaaaaaa", *sizes), paragraphs("Bbbbbbbbbbbb", 1, 1), LANGS)
        assert joined in [link.source for link in links]


def test_short_documents_gain_from_each_other(monkeypatch):
    cases = list(slices(retold(messages("ja"), ("en", "ja")), 10))
    pairs = [case[:2] for case in cases]
    together = quality(cases, align_many(pairs, ("en", "ja"))).f1
    monkeypatch.setattr(aligning, "POOL", 1)
    assert together > quality(cases, align_many(pairs, ("en", "ja"))).f1 + 0.02


def test_the_choice_of_method():
    cue = [Sentence("Hi", meta={"start": "1", "end": "2"})]
    assert choose_method(cue, cue) == "subtitles"
    assert choose_method(cue, text("Hi")) == "default"
    assert choose_method(cue, cue, model="any") == "neural"
    with pytest.raises(BadInput, match="choose from default, neural"):
        choose_method(cue, cue, "magic")
    with pytest.raises(BadInput, match="uses no model"):
        choose_method(cue, cue, "lines", "any")
    with pytest.raises(BadInput, match="needs subtitles on both sides"):
        align(cue, text("Hi"), LANGS, method="subtitles")


def test_the_neural_method_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "sentence_transformers", None)
    embeddings._load.cache_clear()
    with pytest.raises(BadInput, match=r"corpushub\[neural\]"):
        align(text("Hi"), text("Hallo"), LANGS, method="neural")


def test_progress_is_told_during_a_search():
    shares = []
    align(text("One.", "Two."), text("Eins.", "Zwei."), LANGS, progress=shares.append)
    assert shares == sorted(shares)
    assert shares[0] == 0 < shares[-1] < 1
