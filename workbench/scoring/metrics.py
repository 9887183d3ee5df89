"""The metrics. Each is a function of sums over the sentences, so that it can be resampled."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from sacrebleu.metrics.bleu import BLEU
from sacrebleu.metrics.chrf import CHRF
from sacrebleu.metrics.ter import TER

from workbench.scoring import nist, per

# For each metric, a row of numbers a sentence.
Statistics = Mapping[str, Sequence[Sequence[float]]]


class Metric(NamedTuple):
    label: str
    higher_is_better: bool
    of_totals: Callable[[Sequence[float]], float]

    def of_rows(self, rows: Sequence[Sequence[float]]) -> float:
        return self.of_totals([sum(column) for column in zip(*rows, strict=True)])


def _from_sacrebleu(metric: BLEU | CHRF | TER) -> Callable[[Sequence[float]], float]:
    # sacreBLEU has no public way to score sums; its own significance tests call this method.
    return lambda totals: float(metric._compute_score_from_stats(list(totals)).score)  # type: ignore[arg-type]


METRICS = {
    "bleu": Metric("BLEU", True, _from_sacrebleu(BLEU())),
    "chrf": Metric("chrF", True, _from_sacrebleu(CHRF())),
    "ter": Metric("TER", False, _from_sacrebleu(TER())),
    "nist": Metric("NIST", True, nist.score),
    "per": Metric("PER", False, per.score),
    "distance": Metric("Distance", False, lambda totals: totals[0] / totals[1]),
}
