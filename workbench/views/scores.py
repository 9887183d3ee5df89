"""An evaluation's results: the table and chart, the sentences, and the feedback."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from accounts.viewer import viewer_of
from workbench.evaluation import access, chart, downloads, results
from workbench.models import Column, Evaluation, Side
from workbench.scoring import changes
from workbench.views import frame

PAGE = 25


def show(
    request: HttpRequest,
    evaluation: Evaluation,
    template: str,
    context: dict[str, Any],
    status: int = 200,
) -> HttpResponse:
    common = {
        "characters": _characters(request),
        "words": 100 - _characters(request),
        "evaluation": evaluation,
        "own": access.owns(viewer_of(request), evaluation),
        "references": evaluation.columns.filter(side=Side.REFERENCE).count(),
    }
    return render(request, f"workbench/evaluation/{template}.html", common | context, status=status)


@require_safe
def table(request: HttpRequest, pk: int) -> HttpResponse:
    evaluation, share = access.load(viewer_of(request), pk), _characters(request)
    found = results.compare(evaluation, share / 100, frame.number(request.GET.get("baseline")))
    signatures = found[0].signatures if found else {}
    context = {
        "results": found,
        "rows": chart.cells(found),
        "panels": chart.panels(found),
        "signatures": {results.LABELS[name]: text for name, text in signatures.items()},
    }
    return show(request, evaluation, "scores", context)


@require_safe
def sentences(request: HttpRequest, pk: int) -> HttpResponse:
    evaluation, asked = access.load(viewer_of(request), pk), request.GET
    systems, system = _system(request, evaluation)
    metrics = [name for name in ("distance", results.BACK) if system and name in system.details]
    if not (system and metrics):
        return show(request, evaluation, "sentences", {})
    metric = results.BACK if asked.get("against") == results.BACK in metrics else metrics[0]
    weights = results.weights_of(evaluation, _characters(request) / 100)
    found = results.sentences(evaluation, system, metric, weights)
    if (order := asked.get("order", "worst")) != "text":
        found.sort(key=lambda one: one.distance, reverse=order != "best")
    page = Paginator(found, PAGE).get_page(asked.get("page"))
    level: changes.Level = "characters" if asked.get("level") == "characters" else "words"
    display = changes.steps if asked.get("display") == "lines" else changes.tracked
    rows = []
    for one in page:
        compared = (one.back, one.source) if metric == results.BACK else (one.output, one.reference)
        rows.append((one, display(compared[0] or "", compared[1] or "", level, weights)))
    context = {"systems": systems, "system": system, "metrics": metrics, "metric": metric}
    context |= {"page": page, "rows": rows}
    if metric == results.BACK:
        context |= {"upper": "back-translation", "lower": "source", "lang": evaluation.source}
    else:
        context |= {"upper": "system’s output", "lower": "reference", "lang": evaluation.target}
    return show(request, evaluation, "sentences", context)


@require_safe
def feedback(request: HttpRequest, pk: int) -> HttpResponse:
    evaluation = access.load(viewer_of(request), pk)
    systems, system = _system(request, evaluation)
    report = results.feedback_on(evaluation, system) if system else None
    context = {"systems": systems, "system": system, "feedback": report}
    return show(request, evaluation, "feedback", context)


@require_safe
def source(request: HttpRequest, pk: int) -> HttpResponse:
    return downloads.source_text(viewer_of(request), pk)


def _characters(request: HttpRequest) -> int:
    """The weight of the character distance, in percent."""
    asked = frame.number(request.GET.get("characters"))
    return 50 if asked is None else min(asked, 100)


def _system(request: HttpRequest, evaluation: Evaluation) -> tuple[dict[int, str], Column | None]:
    systems, asked = results.scored(evaluation), frame.number(request.GET.get("system"))
    among = [asked] if asked in systems else list(systems)
    return systems, evaluation.columns.filter(pk__in=among).first()
