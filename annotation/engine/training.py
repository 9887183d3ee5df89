"""From pairs of term lists to a table of translations."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import count as numbers

import numpy as np
import polars as pl

from alignment.engine.arrays import offsets
from alignment.engine.translations import LARGEST_PAIR, affordable, excerpt
from alignment.engine.words import Words
from annotation import limits
from annotation.engine import counting
from language.errors import BadInput

ROUNDS = 5
# The table keeps what is at least this share of either word's sightings.
RAREST = 0.001
FAINTEST = 0.05


class _Side:
    def __init__(self) -> None:
        self.terms: dict[str, int] = defaultdict(numbers().__next__)
        self.ids, self.sizes = array("i"), array("i")

    def add(self, terms: Sequence[str]) -> None:
        self.ids.extend(map(self.terms.__getitem__, terms))
        self.sizes.append(len(terms))

    @property
    def words(self) -> Words:
        return Words(np.asarray(self.ids), offsets(np.asarray(self.sizes)))


def train(
    pairs: Iterable[Sequence[Sequence[str]]],
    warn: Callable[[str], None],
    progress: Callable[[float], None] = lambda _: None,
    rounds: int = ROUNDS,
) -> pl.DataFrame:
    """The columns are `source`, `target`, `count`, `source_seen` and `target_seen`.

    The same pairs always give the same table.
    """
    sides = _Side(), _Side()
    for source, target in pairs:
        sides[0].add(source)
        sides[1].add(target)
    source_words, target_words = _within_limits([side.words for side in sides], warn)
    twins = np.array([sides[1].terms.get(term, -1) for term in sides[0].terms], np.int64)
    found = counting.count(source_words, target_words, twins, rounds, progress)
    kept = np.flatnonzero(found.counts > FAINTEST)
    sources, targets = found.source[kept], found.target[kept]
    table = pl.DataFrame(
        {
            "source": pl.Series(list(sides[0].terms), dtype=pl.String).gather(sources),
            "target": pl.Series(list(sides[1].terms), dtype=pl.String).gather(targets),
            "count": found.counts[kept].astype(np.float64),
            "source_seen": found.source_seen[sources].astype(np.int64),
            "target_seen": found.target_seen[targets].astype(np.int64),
        }
    )
    return table.filter(pl.col("count") >= RAREST * pl.min_horizontal("source_seen", "target_seen"))


def _within_limits(sides: Sequence[Words], warn: Callable[[str], None]) -> list[Words]:
    lengths, widths = (np.diff(side.starts) for side in sides)
    budget = limits.read(limits.WORD_PAIRS)
    chosen, cost = affordable(lengths, widths, budget), lengths * widths
    usable = int(((cost > 0) & (cost <= LARGEST_PAIR)).sum())
    if not len(chosen):
        raise BadInput("there are no pairs of sentences to learn from")
    if long := int((cost > LARGEST_PAIR).sum()):
        warn(f"skipped {long:,}: a pair too long to learn from")
    if len(chosen) < usable:
        limit = f"the limit is {budget:,} meetings of two words ({limits.WORD_PAIRS})"
        warn(f"learned from an even sample of {len(chosen):,} of {usable:,} pairs: {limit}")
    return [excerpt(side, chosen, chosen + 1) for side in sides]
