"""A rough path, found coarse to fine on blocks of sentences, around which the search looks."""

import math
from collections.abc import Sequence

import numpy as np

from alignment.engine.arrays import Floats, Ints
from alignment.engine.band import Band
from alignment.engine.evidence.words import WordEvidence
from alignment.engine.lattice import Lattice
from alignment.engine.texts import Side, Texts

# Blocks grow by STEP from FINEST sentences, until a part has at most COARSEST of them.
FINEST = 8
STEP = 4
COARSEST = 64
RADIUS = 3
# For the first five shapes. Where words say nothing, the path keeps to the diagonal.
_PRIORS = np.array([-4, -4, 0, -2, -2], np.float32)
GAP = -1.0


def guide(texts: Texts, words: WordEvidence, ratio: float) -> Ints:
    """`ratio` is how many target characters translate a source character."""
    source, target = texts.sides
    scaled = (source, source.characters * ratio), (target, target.characters * 1.0)
    sentence = max(length[-1] / side.count for side, length in scaled)
    longest = max(np.diff(length[side.part_starts]).max() for side, length in scaled)
    blocks = [FINEST * sentence]
    while longest / blocks[-1] > COARSEST:
        blocks.append(blocks[-1] * STEP)
    route = texts.corners
    for block in reversed(blocks):
        edges = [_edges(side, length, block) for side, length in scaled]
        band = Band.along(_in_blocks(route, edges), RADIUS)
        band &= Band.along(_in_blocks(texts.corners, edges))
        scores = np.zeros((len(_PRIORS), band.size), np.float32)
        words.add_odds(scores, band, edges)
        # The edges of blocks do not match, so their words say less than their number suggests.
        scores *= math.sqrt(sentence / block)
        scores += _PRIORS[:, None]
        i, j = Lattice(band, scores, GAP).best_path().points.T
        route = texts.route(np.column_stack([edges[0][i], edges[1][j]]))
    return route


def _edges(side: Side, length: Floats, block: float) -> Ints:
    return np.union1d(np.searchsorted(length, np.arange(0, length[-1], block)), side.part_starts)


def _in_blocks(points: Ints, edges: Sequence[Ints]) -> Ints:
    return np.column_stack([np.searchsorted(edges[k], points[:, k]) for k in (0, 1)])
