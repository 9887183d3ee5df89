"""Paired bootstrap resampling (Koehn 2004), with the same draws as sacreBLEU's `--paired-bs`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from language.errors import BadInput
from workbench.scoring.metrics import METRICS, Statistics

RESAMPLES = 1000
SEED = 12345


class Estimate(NamedTuple):
    """A score with its 95% interval. `p` is None for the baseline."""

    score: float
    low: float
    high: float
    p: float | None

    @property
    def significant(self) -> bool:
        return self.p is not None and self.p < 0.05


def compare(systems: Sequence[Statistics], resamples: int = RESAMPLES) -> list[dict[str, Estimate]]:
    """For each system, an estimate of each metric that all have. The first is the baseline."""
    if not systems:
        return []
    sizes = {len(rows) for system in systems for rows in system.values()}
    if len(sizes) != 1 or 0 in sizes:
        raise BadInput("systems can be compared only on the same sentences")
    results: list[dict[str, Estimate]] = [{} for _ in systems]
    names = [name for name in METRICS if all(name in system for system in systems)]
    drawn = _resample(systems, names, sizes.pop(), resamples)
    tail = resamples // 40
    for name in names:
        scores = [METRICS[name].of_rows(system[name]) for system in systems]
        for at, samples in enumerate(drawn[name]):
            gaps = np.abs(samples - drawn[name][0])
            # A tie counts as chance, so that a system never differs from its own copy.
            as_large = np.count_nonzero(gaps - gaps.mean() >= abs(scores[at] - scores[0]))
            p = (int(as_large) + 1) / (resamples + 1) if at else None
            low, high = np.sort(samples)[[tail, -tail - 1]].tolist()
            results[at][name] = Estimate(scores[at], low, high, p)
    return results


def _resample(
    systems: Sequence[Statistics], names: Sequence[str], size: int, resamples: int
) -> dict[str, NDArray[np.float64]]:
    """For each metric, a row of scores a system."""
    rows = {name: np.array([system[name] for system in systems], np.float64) for name in names}
    scores = {name: np.empty((len(systems), resamples)) for name in names}
    chance = np.random.default_rng(SEED)
    for draw in range(resamples):
        times = np.bincount(chance.choice(size, size), minlength=size).astype(np.float64)
        for name in names:
            totals = (times @ rows[name]).tolist()
            scores[name][:, draw] = [METRICS[name].of_totals(system) for system in totals]
    return scores
