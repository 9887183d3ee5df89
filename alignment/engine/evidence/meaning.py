"""Evidence from sentence embeddings. Several sentences mean the weighted sum of their vectors."""

import numpy as np

from alignment.engine.arrays import Floats
from alignment.engine.band import Band
from alignment.engine.lattice import NULLS, SHAPES, Path
from alignment.engine.texts import Side, Texts

# A cosine counts for a link above this share of the cosine of the documents' own one-to-one links.
_NEUTRAL = 0.45
_WEIGHT = 12.0
# A long sentence weighs more in a sum, though less than in proportion.
_LENGTH_POWER = 0.75
_ROWS = 64


class MeaningEvidence:
    def __init__(self, texts: Texts, source: Floats, target: Floats) -> None:
        """`source` and `target` have a unit vector for each sentence."""
        self.vectors = [
            _weighted(*given) for given in zip(texts.sides, (source, target), strict=True)
        ]
        self.norms = [_norms(vectors) for vectors in self.vectors]
        self.typical = 0.6

    def add_odds(self, scores: Floats, band: Band) -> None:
        source, target = self.vectors
        for row in range(1, len(band.low), _ROWS):
            stop = min(row + _ROWS, len(band.low))
            cells = slice(band.starts[row], band.starts[stop])
            i, j = band.rows[cells], band.columns[cells]
            top, left = max(row - SHAPES.max(), 0), max(band.low[row] - SHAPES.max(), 0)
            products = source[top : stop - 1] @ target[left : band.high[stop - 1]].T
            sums = np.pad(products, (1, 0)).cumsum(axis=0, dtype=np.float64).cumsum(axis=1)
            for shape, (a, b) in enumerate(SHAPES[NULLS : len(scores)], NULLS):
                down, up = i - top, np.maximum(i - top - a, 0)
                right, back = j - left, np.maximum(j - left - b, 0)
                product = sums[down, right] - sums[up, right] - sums[down, back] + sums[up, back]
                cosine = product / (self.norms[0][a][i] * self.norms[1][b][j])
                scores[shape, cells] += (
                    _WEIGHT * ((a + b) / 2) ** 0.5 * (cosine / self.typical - _NEUTRAL)
                )

    def learn(self, path: Path) -> None:
        first, last, weights = path.pairs()
        single = (last - first == 1).all(axis=1)
        (i, j), weights = first[single].T, weights[single]
        products = np.einsum("ij,ij->i", self.vectors[0][i], self.vectors[1][j])
        cosines = products / (self.norms[0][1][i + 1] * self.norms[1][1][j + 1])
        self.typical = max((cosines @ weights + 6) / (weights.sum() + 10), 0.3)


def _weighted(side: Side, vectors: Floats) -> Floats:
    """What all of a side's sentences share, its language and topic, tells none of them apart."""
    centred = vectors - vectors.sum(axis=0) / (side.count + 5)
    centred /= np.linalg.norm(centred, axis=1, keepdims=True) + 1e-9
    lengths = np.diff(side.characters)
    return np.asarray(centred * ((lengths / lengths.mean()) ** _LENGTH_POWER)[:, None], np.float32)


def _norms(vectors: Floats) -> dict[int, Floats]:
    """For each size, the length of the sum of so many vectors before each position."""
    norms, total = {}, np.zeros((len(vectors) + 1, vectors.shape[1]), np.float32)
    for size in range(1, SHAPES.max() + 1):
        total[size:] += vectors[: max(len(vectors) + 1 - size, 0)]
        norms[size] = np.linalg.norm(total, axis=1) + 1e-9
    return norms
