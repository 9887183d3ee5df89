"""The method of Gale and Church (1993): lengths alone, with their priors and variance."""

import numpy as np

from alignment.engine.arrays import Floats, Ints
from alignment.engine.lattice import SHAPES, best_points
from alignment.engine.texts import Texts, spans

# For the first six shapes.
_PRIORS = (0.0099, 0.0099, 0.89, 0.089, 0.089, 0.011)
_VARIANCE = 6.8
# The band around the diagonal has about this many cells, which is all of them for most documents.
_CELLS = 2_000_000


def gale_church(texts: Texts) -> Ints:
    source, target = (
        np.cumsum([0, *(len(one.text) + 1 for one in side.sentences)]) for side in texts.sides
    )
    # Their variance is for alphabets, so the side with fewer characters is scaled to the other.
    scales = max(source[-1], target[-1]) / np.array([source[-1], target[-1]])
    radius = max(8, _CELLS // (2 * int(texts.corners[-1].sum())))
    band = texts.band(texts.diagonal(), radius)
    scores = np.zeros((len(_PRIORS), band.size), np.float32)
    for shape, (a, b) in enumerate(SHAPES[: len(_PRIORS)]):
        one = spans(source * scales[0], a)[band.rows]
        other = spans(target * scales[1], b)[band.columns]
        deviation = np.abs(one - other) / np.sqrt(_VARIANCE * (one + other) / 2 + 1e-9)
        scores[shape] = np.log(_PRIORS[shape]) + _log_tails(deviation)
    texts.constrain(scores, band)
    return best_points(band, scores)


def _log_tails(deviation: Floats) -> Floats:
    """The log of the chance that a normal variable strays further than this, either way."""
    mills = 2 / (deviation + np.sqrt(deviation**2 + 8 / np.pi))
    return np.asarray(np.log(mills * np.sqrt(2 / np.pi)) - deviation**2 / 2)
