import numpy as np
import pytest

from alignment.engine.aligning import align
from alignment.engine.embeddings import embed, similarity
from benchmarks.alignment_neural import MODEL
from formats.model import Sentence
from language.errors import BadInput

pytest.importorskip("sentence_transformers", reason="the extra corpushub[neural] is not installed")

ENGLISH = ["The cat is asleep.", "It rained all day.", "I have no money.", "The train is late."]
CHINESE = ["猫在睡觉。", "下了一整天雨。", "我没有钱。", "火车晚点了。"]


@pytest.mark.parametrize("missing", range(4))
def test_meaning_tells_which_sentence_has_no_translation(missing):
    kept = [i for i in range(4) if i != missing]
    source, target = [Sentence(one) for one in ENGLISH], [Sentence(CHINESE[i]) for i in kept]
    links = align(source, target, ("en", "zh"), model=MODEL)
    assert all(kept[j] in link.source for link in links for j in link.target)


def test_embeddings_and_similarity():
    assert np.allclose(np.linalg.norm(embed(ENGLISH * 2, MODEL), axis=1), [1] * 8, atol=1e-4)
    assert len(embed([], MODEL)) == 0
    assert similarity(ENGLISH, CHINESE, MODEL).min() > 0.7
    assert similarity(ENGLISH, CHINESE[::-1], MODEL).max() < 0.5


def test_a_folder_without_a_model_is_named(tmp_path):
    with pytest.raises(BadInput, match="cannot be loaded"):
        embed(ENGLISH, str(tmp_path))
