"""Multilingual sentence embeddings, from the extra `corpushub[neural]`."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from alignment.engine.arrays import Floats
from language.errors import BadInput

DEFAULT_MODEL = "sentence-transformers/LaBSE"


def embed(texts: Sequence[str], model: str = DEFAULT_MODEL) -> Floats:
    """A unit vector for each text. `model` is a sentence-transformers model's name or folder."""
    encoder = _load(model)
    rows = {text: row for row, text in enumerate(dict.fromkeys(texts))}
    vectors = encoder.encode([*rows] or [""], normalize_embeddings=True, show_progress_bar=False)
    return np.asarray(vectors, np.float32)[[rows[text] for text in texts]]


def similarity(
    sources: Sequence[str], targets: Sequence[str], model: str = DEFAULT_MODEL
) -> Floats:
    """The cosine of each pair of texts: 1 for the same meaning, near 0 for unrelated ones."""
    cosines: Floats = np.einsum("ij,ij->i", embed(sources, model), embed(targets, model))
    return cosines


@lru_cache(maxsize=1)
def _load(model: str) -> Any:
    try:
        from sentence_transformers import SentenceTransformer
    except ImportError as error:
        raise BadInput(
            "sentence embeddings need the extra corpushub[neural]: "
            'run `pip install ".[neural]"` in the project\'s folder'
        ) from error
    try:
        return SentenceTransformer(model)
    except (OSError, ValueError) as error:
        cause = str(error).partition("\n")[0]
        raise BadInput(f"the model “{model}” cannot be loaded: {cause}") from error
