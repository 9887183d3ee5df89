"""A project's ranges, glossary, global replace and feedback."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Max, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.defaultfilters import pluralize
from django.views.decorators.http import require_POST, require_safe

from accounts.viewer import viewer_of
from corpora.models import Role
from formats.report import Report
from workbench.evaluation import access
from workbench.evaluation import starting as evaluations
from workbench.fields import file_of, reported
from workbench.projects import assignments, glossary, outputs, replacing
from workbench.projects.forms import AssignmentForm, ReplaceForm, TermForm, TermsForm
from workbench.projects.progress import Progress
from workbench.views import frame
from workbench.views.projects import form_page

PREVIEWED = 50


@form_page
def ranges(request: HttpRequest, owner: str, name: str, lang: str) -> HttpResponse:
    needed = Role.MANAGER if request.method == "POST" else Role.POST_EDITOR
    project = frame.load(request, owner, name, lang, needed)
    if pk := frame.number(request.POST.get("remove")):
        project.assignments.filter(pk=pk).delete()
        return redirect(request.path)
    end = project.segments.aggregate(end=Max("number"))["end"] or 1
    taken = project.assignments.aggregate(end=Max("last"))["end"] or 0
    form = AssignmentForm(frame.posted(request), initial={"first": taken % end + 1, "last": end})
    if form.is_valid():
        with reported(form):
            assignments.assign(project, *form.cleaned_data.values())
            return redirect(request.path)
    rows = [
        (one, Progress(project.segments.filter(number__range=(one.first, one.last))))
        for one in project.assignments.select_related("user")
    ]
    context = {"form": form, "rows": rows}
    return frame.show(request, project, "ranges", context, frame.status_of(request))


@form_page
def terms(request: HttpRequest, owner: str, name: str, lang: str) -> HttpResponse:
    needed = Role.POST_EDITOR if request.method == "POST" else Role.VISITOR
    project = frame.load(request, owner, name, lang, needed)
    if pk := frame.number(request.POST.get("remove")):
        project.terms.filter(pk=pk).delete()
        return redirect(request.get_full_path())
    uploads = "upload" in request.POST
    form = TermForm(None if uploads else frame.posted(request))
    upload = TermsForm(request.POST, request.FILES) if uploads else TermsForm()
    if form.is_valid():
        with reported(form):
            given = form.cleaned_data
            glossary.add(project, [(given["source"], given["target"], given["note"])])
            return redirect(request.path)
    if upload.is_valid():
        with reported(upload, "file"):
            count = glossary.add_file(
                project, file_of(upload.cleaned_data["file"]), report := Report()
            )
            messages.success(request, f"The file has {count:,} term{pluralize(count)}.")
            for warning in report.warnings()[:10]:
                messages.warning(request, warning)
            return redirect(request.path)
    q = request.GET.get("q", "")[:200]
    found = project.terms.filter(Q(source__icontains=q) | Q(target__icontains=q))
    page = Paginator(found, 100).get_page(request.GET.get("page"))
    context = {"form": form, "upload": upload, "page": page, "q": q}
    return frame.show(request, project, "glossary", context, frame.status_of(request))


@form_page
def replace(request: HttpRequest, owner: str, name: str, lang: str) -> HttpResponse:
    """A GET shows what the same POST would do."""
    viewer, project = viewer_of(request), frame.load(request, owner, name, lang, Role.POST_EDITOR)
    form = ReplaceForm(request.POST if request.method == "POST" else request.GET or None)
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        with reported(form, "find"):
            replacement = replacing.Replacement(**form.cleaned_data)
            if request.method == "POST":
                count = replacing.apply(viewer, project, replacement)
                messages.success(request, f"Replaced in {count:,} segment{pluralize(count)}.")
                return redirect(project)
            changes = replacing.preview(viewer, project, replacement)
            context |= {"changes": changes[:PREVIEWED], "count": len(changes)}
    return frame.show(request, project, "replace", context, frame.status_of(request))


@require_safe
def feedback(request: HttpRequest, owner: str, name: str, lang: str) -> HttpResponse:
    project = frame.load(request, owner, name, lang)
    systems, asked = outputs.systems(project), request.GET.get("system")
    system = asked if asked in systems else next(iter(systems), "")
    earlier = project.corpus.evaluations.filter(target=project.target)
    context = {
        "systems": systems,
        "system": system,
        "feedback": outputs.feedback_on(project, system),
        "evaluations": access.listed(viewer_of(request), earlier)[:5],
    }
    return frame.show(request, project, "feedback", context)


@require_POST
def score(request: HttpRequest, owner: str, name: str, lang: str) -> HttpResponse:
    project = frame.load(request, owner, name, lang, Role.EDITOR)
    return redirect(evaluations.of_project(viewer_of(request), project))
