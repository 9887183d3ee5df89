import numpy as np
import pytest

from alignment.engine.aligning import align
from alignment.engine.lexicon import Lexicon
from benchmarks.alignment_quality.cases import messages, quality, retold, slices
from language.errors import BadInput

LANGS = ("en", "ru")


@pytest.fixture(scope="module")
def lexicon():
    return Lexicon.learn(iter(messages("ru")[100:]), LANGS)


def test_unseen_translations_score_above_mismatches(lexicon):
    sources, targets = zip(*messages("ru")[:100], strict=True)
    assert (lexicon.score(sources, targets) > 0.5).mean() > 0.85
    assert (lexicon.score(sources, targets[::-1]) < 0.5).mean() > 0.85


def test_wrong_pairs_do_not_vouch_for_themselves():
    sources, targets = zip(*messages("ru"), strict=True)
    wrong = list(zip(sources[:60], targets[59::-1], strict=True))
    noisy = Lexicon.learn(wrong * 3 + messages("ru")[60:], LANGS)
    assert (noisy.score(*zip(*wrong, strict=True)) < 0.5).mean() > 0.7


def test_a_score_does_not_depend_on_its_batch(lexicon):
    sources, targets = zip(*messages("ru")[:20], strict=True)
    alone = [lexicon.score([one], [other])[0] for one, other in zip(sources, targets, strict=True)]
    assert np.allclose(lexicon.score(sources, targets), alone, atol=1e-5)


def test_nothing_to_learn_or_score():
    empty = Lexicon.learn([], LANGS)
    assert empty.score([], []).tolist() == []
    blank, unknown = empty.score(["", "one"], ["один", "один"])
    assert blank == 0
    assert 0.35 < unknown <= 0.5


def test_a_lexicon_helps_short_documents_in_either_direction(lexicon):
    pairs = [pair[::-1] for pair in messages("ru")[:100]]
    cases = [one for seed in (1, 2, 3) for one in slices(retold(pairs, LANGS[::-1], seed), 10)]
    helped = quality(cases, (align(*case[:3], lexicon=lexicon) for case in cases))
    assert helped.f1 > quality(cases).f1 + 0.02


def test_a_lexicon_of_other_languages_is_refused(lexicon):
    with pytest.raises(BadInput, match="for en and ru, not en and de"):
        align([], [], ("en", "de"), lexicon=lexicon)
