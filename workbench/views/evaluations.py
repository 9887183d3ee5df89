"""Making and changing evaluations."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from accounts.viewer import viewer_of
from formats.report import Report
from language.text import clean
from workbench.evaluation import access, starting
from workbench.evaluation.forms import EngineForm, EvaluationForm, OutputForm, SettingsForm
from workbench.fields import file_of, reported
from workbench.models import Side
from workbench.views import frame, scores
from workbench.views.projects import form_page


@require_safe
def listing(request: HttpRequest) -> HttpResponse:
    page = Paginator(access.listed(viewer_of(request)), 25).get_page(request.GET.get("page"))
    return render(request, "workbench/evaluation/list.html", {"page": page})


@login_required
@form_page
def new(request: HttpRequest) -> HttpResponse:
    viewer = viewer_of(request)
    initial = {"resource": frame.number(request.GET.get("resource"))}
    form = EvaluationForm(viewer, frame.posted(request), initial)
    if form.is_valid():
        with reported(form), transaction.atomic():
            given = form.cleaned_data
            options = {name: given[name] for name in ("name", "part", "size", "shared")}
            langs = given["source"], given["target"]
            evaluation = starting.create(viewer, given["resource"], langs, **options)
            starting.configure(evaluation, given["back_engine"], (1, 1, 1))
            for engine in given["engines"]:
                starting.add_engine(evaluation, engine)
            starting.score(viewer, evaluation)
            return redirect(evaluation)
    status = frame.status_of(request)
    return render(request, "workbench/evaluation/new.html", {"form": form}, status=status)


@form_page
def systems(request: HttpRequest, pk: int) -> HttpResponse:
    viewer = viewer_of(request)
    evaluation = access.load_own(viewer, pk)
    if column := frame.number(request.POST.get("remove")):
        starting.remove(evaluation, column)
        starting.score(viewer, evaluation)
        return redirect(request.path)
    asks = "engine" in request.POST
    engine = EngineForm(evaluation, request.POST if asks else None)
    upload = OutputForm(request.POST, request.FILES) if request.POST and not asks else OutputForm()
    if engine.is_valid():
        with reported(engine, "engine"):
            starting.add_engine(evaluation, engine.cleaned_data["engine"])
    if upload.is_valid():
        with reported(upload, "file"):
            given, report = upload.cleaned_data, Report()
            file = file_of(given["file"])
            starting.add_file(evaluation, Side(given["side"]), given["label"], file, report)
            for warning in report.warnings():
                messages.warning(request, warning)
    if engine.is_valid() or upload.is_valid():
        starting.score(viewer, evaluation)
        return redirect(evaluation)
    columns = evaluation.columns.exclude(side=Side.SOURCE).values(
        "pk", "name", "side", "from_engine"
    )
    context = {"engine": engine, "upload": upload, "columns": columns}
    return scores.show(request, evaluation, "systems", context, frame.status_of(request))


@require_POST
def resume(request: HttpRequest, pk: int) -> HttpResponse:
    evaluation = access.load_own(viewer_of(request), pk)
    starting.score(viewer_of(request), evaluation)
    return redirect(evaluation)


@form_page
def settings(request: HttpRequest, pk: int) -> HttpResponse:
    evaluation = access.load_own(viewer_of(request), pk)
    form = SettingsForm(evaluation, frame.posted(request))
    if form.is_valid():
        with reported(form), transaction.atomic():
            given = form.cleaned_data
            evaluation.name, evaluation.shared = clean(given["name"]), given["shared"]
            costs = given["insertion"], given["deletion"], given["replacement"]
            starting.configure(evaluation, given["back_engine"], costs)
            starting.score(viewer_of(request), evaluation)
            return redirect(evaluation)
    return scores.show(request, evaluation, "settings", {"form": form}, frame.status_of(request))


@form_page
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    evaluation = access.load_own(viewer_of(request), pk)
    if request.method == "POST":
        starting.delete(evaluation)
        return redirect("evaluations")
    context = {
        "question": "Delete this evaluation?",
        "consequence": f"“{evaluation}” goes, with its systems’ output and their scores.",
        "action": "Delete the evaluation",
        "back": evaluation.url("evaluation-settings"),
    }
    return render(request, "confirm.html", context)
