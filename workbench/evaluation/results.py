"""Scores from what the job stored, for any weights and any baseline."""

import hashlib
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from workbench import feedback
from workbench.models import Column, Evaluation, Side
from workbench.scoring import significance
from workbench.scoring.distance import Weights
from workbench.scoring.metrics import METRICS
from workbench.scoring.significance import Estimate

BACK = "back"
LABELS = {name: metric.label for name, metric in METRICS.items()} | {BACK: "Back-translation"}


class Nearest(NamedTuple):
    distance: float
    reference: int


@dataclass(frozen=True)
class Result:
    id: int
    name: str
    # By metric. `p` compares with the first system of the list.
    estimates: dict[str, Estimate]
    signatures: dict[str, str]


def higher_is_better(metric: str) -> bool:
    return metric != BACK and METRICS[metric].higher_is_better


def weights_of(evaluation: Evaluation, characters: float = 0.5) -> Weights:
    costs = evaluation.insertion, evaluation.deletion, evaluation.replacement
    return Weights(characters, round(1 - characters, 6), *costs)


def basis_of(evaluation: Evaluation) -> str:
    """Changes whenever the stored scores no longer hold."""
    references = evaluation.columns.filter(side=Side.REFERENCE).values_list("pk", "name")
    costs = list(map(float, weights_of(evaluation).costs))
    facts = evaluation.created.timestamp(), list(references), evaluation.back_engine, costs
    return hashlib.sha256(repr(facts).encode()).hexdigest()


def lines_of(evaluation: Evaluation, side: Side) -> list[list[str]]:
    return list(evaluation.columns.filter(side=side).values_list("lines", flat=True))


def scored(evaluation: Evaluation) -> dict[int, str]:
    """The names of the systems that have scores, by id."""
    done = evaluation.columns.filter(side=Side.SYSTEM, basis=basis_of(evaluation))
    return dict(done.values_list("pk", "name"))


def nearest(system: Column, metric: str, weights: Weights) -> list[Nearest]:
    """For each sentence, its `distance` to the closest reference, or its `back` distance."""
    return [
        min(Nearest(weights.combine(*parts), at) for at, parts in enumerate(row) if parts)
        for row in system.details.get(metric, ())
    ]


def compare(evaluation: Evaluation, characters: float, baseline: int | None) -> list[Result]:
    ids = tuple(sorted(scored(evaluation), key=lambda pk: pk != baseline))
    return _compare(basis_of(evaluation), ids, weights_of(evaluation, characters))


@lru_cache(maxsize=64)
def _compare(basis: str, ids: tuple[int, ...], weights: Weights) -> list[Result]:
    """The bootstrap takes a tenth of a second a system, and `basis` says when it is out of date."""
    found = Column.objects.only("name", "details").in_bulk(ids)
    systems = [found[pk] for pk in ids if pk in found]

    def distances(system: Column, metric: str) -> dict[str, list[list[float]]]:
        rows = [[one.distance, 1] for one in nearest(system, metric, weights)]
        return {"distance": rows} if rows else {}

    forward = [system.details["statistics"] | distances(system, "distance") for system in systems]
    backward = [distances(system, BACK) for system in systems]
    results = [Result(one.pk, one.name, {}, dict(one.details["signatures"])) for one in systems]
    for result, estimates in zip(
        results, significance.compare(list(filter(None, forward))), strict=False
    ):
        result.estimates.update(estimates)
        counted = result.signatures["distance"].partition("|")[0]
        result.signatures["distance"] = f"{counted}|{weights.signature()}"
    for result, estimates in zip(
        results, significance.compare(list(filter(None, backward))), strict=False
    ):
        result.estimates[BACK] = estimates["distance"]
        result.signatures[BACK] = weights.signature()
    return results


class Sentence(NamedTuple):
    number: int
    source: str
    output: str
    # The closest one. Without any, the distance is that of the back-translation.
    reference: str | None
    back: str | None
    distance: float


def sentences(
    evaluation: Evaluation, system: Column, metric: str, weights: Weights
) -> list[Sentence]:
    (sources,), references = lines_of(evaluation, Side.SOURCE), lines_of(evaluation, Side.REFERENCE)
    return [
        Sentence(
            at + 1,
            sources[at],
            system.lines[at],
            references[found.reference][at] if references else None,
            system.back[at] if system.back else None,
            found.distance,
        )
        for at, found in enumerate(nearest(system, metric, weights))
    ]


def feedback_on(evaluation: Evaluation, system: Column) -> feedback.Feedback:
    found = sentences(evaluation, system, "distance", weights_of(evaluation))
    return feedback.report(feedback.Case(*one[:3], one.reference or "") for one in found)
