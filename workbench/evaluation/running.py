"""The job that reads a test set, asks the engines, and scores what is not scored yet."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from django.db import transaction
from django.http import Http404

from corpora.models import Role
from jobs.running import Running
from language.errors import BadInput
from selections.library import run_of
from workbench import consent
from workbench.engines import registry
from workbench.evaluation import access, kinds, results
from workbench.models import Column, Evaluation, Side
from workbench.scoring.distance import distance
from workbench.scoring.scorer import Scorer, check_lengths

Report = Callable[[float], None]


def run(running: Running) -> None:
    evaluation = kinds.evaluation_of(running.job)
    if evaluation is None or not access.may_read(running.viewer, evaluation, Role.READER):
        raise Http404
    if not evaluation.size:
        running.progress(0, "Reading the test set")
        _read_test_set(evaluation)
    basis = results.basis_of(evaluation)
    due = evaluation.columns.filter(side=Side.SYSTEM).exclude(basis=basis)
    work, failures = Work(running, evaluation), []
    for number, system in enumerate(due):
        work.share = number, len(due)
        try:
            work.complete(system, basis)
        except BadInput as error:
            # One engine's failure is no reason to go without the other systems' scores.
            failures.append(str(error))
    if failures:
        causes = "; ".join(dict.fromkeys(failures))
        raise BadInput(f"{causes}. What is finished is kept: resume to do the rest.")
    running.message = f"The test set has {evaluation.size:,} sentences."


def _read_test_set(evaluation: Evaluation) -> None:
    texts = run_of(evaluation.plan).input.texts()
    if texts.is_empty():
        raise BadInput("the test set has no sentences")
    names = [(Side.SOURCE, "Source"), (Side.REFERENCE, evaluation.resource.name[:50])]
    with transaction.atomic():
        for (side, name), column in zip(names, texts, strict=False):
            check_lengths(lines := column.to_list(), "the test set")
            evaluation.columns.update_or_create(side=side, name=name, defaults={"lines": lines})
        evaluation.size = len(texts)
        evaluation.save(update_fields=["size"])


class Work:
    def __init__(self, running: Running, evaluation: Evaluation) -> None:
        self.running = running
        self.evaluation = evaluation
        self.sources = results.lines_of(evaluation, Side.SOURCE)[0]
        self.references = results.lines_of(evaluation, Side.REFERENCE)
        # Which of how many systems is being worked on.
        self.share = 0, 1

    def complete(self, system: Column, basis: str) -> None:
        evaluation = self.evaluation
        there, back = (evaluation.source, evaluation.target), (evaluation.target, evaluation.source)
        if system.from_engine:
            report = self._step(0, f"Translating with {system.name}")
            self._translate(system, "lines", system.name, self.sources, there, report)
        if evaluation.back_engine:
            report = self._step(1, f"Translating {system.name}’s output back")
            self._translate(system, "back", evaluation.back_engine, system.lines, back, report)
        if empty := system.lines.count(""):
            self.running.warn(f"{system.name} has no translation for {empty:,} sentences")
        details = self._details(system, self._step(2, f"Scoring {system.name}"))
        self._save(system, details=details, basis=basis)

    def _step(self, number: int, message: str) -> Report:
        def report(fraction: float) -> None:
            self.running.progress(
                (self.share[0] + (number + fraction) / 3) / self.share[1], message
            )

        return report

    def _save(self, system: Column, **fields: object) -> None:
        # A job that has been replaced must not write over the work of its successor.
        with transaction.atomic():
            self.running.checkpoint()
            Column.objects.filter(pk=system.pk).update(**fields)

    def _translate(
        self,
        system: Column,
        field: str,
        name: str,
        texts: Sequence[str],
        langs: tuple[str, str],
        report: Report,
    ) -> None:
        done: list[str] = getattr(system, field)
        if not (left := texts[len(done) :]):
            return
        engine = registry.named(name)
        for places in engine.batches(left):
            report(len(done) / len(texts))
            consent.require(engine, self.evaluation.corpora.all())
            done += engine.translate(left[places.start : places.stop], *langs)
            self._save(system, **{field: done})

    def _details(self, system: Column, report: Report) -> dict[str, Any]:
        """Distances are kept as characters and words, for each sentence and each reference."""
        check_lengths(system.lines, system.name)
        check_lengths(system.back, system.name)
        measure = partial(distance, weights=results.weights_of(self.evaluation))
        details: dict[str, Any] = {"statistics": {}, "signatures": {}}
        if self.references:
            references = [[line or None for line in lines] for lines in self.references]
            scored = Scorer(references, self.evaluation.target).score(
                system.lines, lambda done: report(done / len(system.lines))
            )
            details = {"statistics": scored.statistics, "signatures": scored.signatures}
            details["distance"] = [
                [measure(line, reference)[1:] if reference else None for reference in row]
                for line, *row in zip(system.lines, *references, strict=True)
            ]
        if system.back:
            pairs = zip(system.back, self.sources, strict=True)
            details["back"] = [[measure(back, source)[1:]] for back, source in pairs]
        return details
