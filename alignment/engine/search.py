"""The search: find a path, learn from it, and search again with what was learned."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from alignment.engine.arrays import Floats, Ints
from alignment.engine.band import Band
from alignment.engine.evidence.boundaries import BoundaryEvidence
from alignment.engine.evidence.lengths import LengthEvidence
from alignment.engine.evidence.words import FULL_BUDGET, WordEvidence
from alignment.engine.guide import guide
from alignment.engine.lattice import NULLS, SHAPES, Lattice, Path
from alignment.engine.lexicon import Lexicon
from alignment.engine.texts import Evidence, Texts

# Wide passes look for the common shapes around the guide: at least WIDE sentences either way, and
# further while that takes no more than about CELLS cells. They end when the path has settled.
COMMON_SHAPES = 10
WIDE = 6
CELLS = 150_000
WIDE_PASSES = 6
SETTLED = 0.9
# Two narrow passes look for all shapes around the last path.
NARROW = 3
# Before learning: how much rarer each further sentence makes a link, and how rare null links are.
MERGE = 0.24
NULL = 0.01
# How many links those beliefs count for.
INERTIA = 20
# The score of a null link after its like, which makes a missing chapter cheap.
GAP = -1.2
# The kinds of evidence overlap, so their sum is tempered to make probabilities hold.
TEMPER = 0.7
# Links between cells that are likelier than this get a closer look.
LIKELY = 1e-5


class Search:
    def __init__(
        self,
        texts: Texts,
        lexicon: Lexicon | None = None,
        more: Sequence[Evidence] = (),
        routes: Sequence[Ints] = (),
    ) -> None:
        """`more` is evidence beside that of the text. `routes` are tried beside the guide."""
        self.texts, self.routes = texts, routes
        self.lengths = LengthEvidence(texts)
        self.words = WordEvidence(texts, lexicon)
        self.evidence: list[Evidence] = [self.lengths, self.words, BoundaryEvidence(texts), *more]
        self.believed = MERGE ** (SHAPES.sum(axis=1) - 2.0)
        self.believed[:NULLS] = NULL
        self.believed /= self.believed.sum()
        self.priors = np.log(self.believed)

    def run(self, progress: Callable[[float], None] = lambda share: None) -> Lattice:
        """`progress` hears before each pass about how much of the work is done."""
        tried = []
        for ratio in self.lengths.guesses():
            progress(0)
            self.lengths.ratio[:] = ratio
            tried.append((*self._wide(), ratio))
        _, path, self.lengths.ratio[:] = max(tried, key=lambda found: found[0])
        for done in range(WIDE_PASSES):
            progress(0.5 - 0.35 / (done + 1))
            self._learn(path)
            before, (_, path) = path, self._wide()
            if _agreement(path, before) > SETTLED:
                break
        progress(0.5)
        path = self._narrow(path).best_path()
        progress(0.75)
        self.words.budget = FULL_BUDGET
        return self._narrow(path)

    def part_odds(self, ratio: float) -> Floats:
        """The log odds that each part is a translation at all, without learning from any."""
        self.lengths.ratio[:] = math.log(ratio)
        lattice = self._lattice(guide(self.texts, self.words, ratio), WIDE)
        return np.diff(lattice.odds[lattice.band.cell(*self.texts.corners.T)])

    def _wide(self) -> tuple[float, Path]:
        radius = max(WIDE, CELLS // (2 * int(self.texts.corners[-1].sum())))
        guided = guide(self.texts, self.words, math.exp(self.lengths.ratio.mean()))
        lattices = (self._lattice(one, radius) for one in (guided, *self.routes))
        best = max(lattices, key=lambda lattice: lattice.odds[-1])
        return best.odds[-1], best.best_path()

    def _narrow(self, path: Path) -> Lattice:
        self._learn(path)
        band = self.texts.band(path.points, NARROW)
        scores = self._scores(band, len(SHAPES))
        likely = Lattice(band, scores * np.float32(TEMPER), GAP).passed > LIKELY
        self.words.add_placement(scores, band, likely)
        scores[NULLS:] *= TEMPER
        return Lattice(band, scores, GAP)

    def _lattice(self, route: Ints, radius: int) -> Lattice:
        band = self.texts.band(route, radius)
        return Lattice(band, self._scores(band, COMMON_SHAPES), GAP)

    def _scores(self, band: Band, shapes: int) -> Floats:
        scores = np.repeat(self.priors[:shapes, None].astype(np.float32), band.size, axis=1)
        for evidence in self.evidence:
            evidence.add_odds(scores, band)
        self.texts.constrain(scores, band)
        return scores

    def _learn(self, path: Path) -> None:
        for evidence in self.evidence:
            evidence.learn(path)
        sizes = np.diff(path.points, axis=0)
        # A run of null links is one event, as the lattice charges less for going on with it.
        sizes = sizes[sizes.all(axis=1) | (sizes != np.roll(sizes, 1, axis=0)).any(axis=1)]
        counts = np.array([(sizes == shape).all(axis=1).sum() for shape in SHAPES])
        self.priors = np.log((counts + INERTIA * self.believed) / (counts.sum() + INERTIA))


def _agreement(one: Path, other: Path) -> float:
    """The share of one path's cells that the other passes too."""
    cells = [path.points @ (path.points[-1, 1] + 1, 1) for path in (one, other)]
    return float(np.isin(cells[0], cells[1]).mean())
