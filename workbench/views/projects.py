"""A corpus's new languages: the list, a project's own page, and what its managers set."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.viewer import user_of, viewer_of
from corpora import permissions
from corpora.models import Corpus, Role
from corpora.views import frame as corpus_frame
from language import codes
from workbench import consent
from workbench.engines import registry
from workbench.fields import reported
from workbench.projects import filters, kinds, proposals, starting
from workbench.projects.forms import CommitForm, ProjectForm, SourcesForm
from workbench.projects.progress import Progress
from workbench.views import frame

PAGE = 50
form_page = require_http_methods(["GET", "HEAD", "POST"])


@require_safe
def languages(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    version = corpus_frame.load(request, owner, name)
    corpus = version.corpus
    context = {
        "projects": [(one, Progress(one.segments.all())) for one in corpus.projects.all()],
        "outside": [engine.name for engine in registry.configured().values() if engine.outside],
        "consent": consent.given(corpus),
    }
    return corpus_frame.show(request, version, "workbench/languages.html", context)


@require_POST
def allow_outside(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    corpus = permissions.load(viewer_of(request), Corpus, owner, name, Role.MANAGER)
    consent.change(corpus, user_of(request), allowed=request.POST.get("allowed") == "yes")
    return redirect(corpus.url("corpus-translate"))


@form_page
def add(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    viewer = viewer_of(request)
    version = corpus_frame.load(request, owner, name, Role.MANAGER)
    form = ProjectForm(viewer, version.corpus, frame.posted(request))
    if form.is_valid():
        with reported(form):
            langs = form.cleaned_data["source"], form.cleaned_data["target"]
            return redirect(starting.create(viewer, version.corpus, langs, *form.sources))
    status = frame.status_of(request)
    return corpus_frame.show(request, version, "workbench/add.html", {"form": form}, status)


@require_safe
def overview(request: HttpRequest, owner: str, name: str, lang: str) -> HttpResponse:
    viewer, project = viewer_of(request), frame.load(request, owner, name, lang)
    show, q = request.GET.get("show", ""), request.GET.get("q", "")
    page = Paginator(filters.shown(viewer, project, show, q), PAGE).get_page(
        request.GET.get("page")
    )
    seen = proposals.Sight(viewer).of(page)
    context = {
        "progress": Progress(project.segments.all()),
        "page": page,
        "rows": [(one, proposals.draft(project, one, seen[one.pk])) for one in page],
        "show": show if show in filters.LABELS else "",
        "filters": filters.LABELS,
        "q": q,
    }
    return frame.show(request, project, "overview", context)


@require_POST
def pretranslate(request: HttpRequest, owner: str, name: str, lang: str) -> HttpResponse:
    project = frame.load(request, owner, name, lang, Role.EDITOR)
    starting.pretranslate(viewer_of(request), project)
    return redirect(project)


@form_page
def commit(request: HttpRequest, owner: str, name: str, lang: str) -> HttpResponse:
    project = frame.load(request, owner, name, lang, Role.EDITOR)
    form = CommitForm(Progress(project.segments.all()).counts, frame.posted(request))
    if form.is_valid():
        starting.begin(kinds.COMMIT, viewer_of(request), project, **form.cleaned_data)
        return redirect(project)
    return frame.show(request, project, "commit", {"form": form}, frame.status_of(request))


@form_page
def settings(request: HttpRequest, owner: str, name: str, lang: str) -> HttpResponse:
    viewer, project = viewer_of(request), frame.load(request, owner, name, lang, Role.EDITOR)
    form = SourcesForm(viewer, project.corpus, project, frame.posted(request))
    if form.is_valid():
        with reported(form):
            starting.configure(viewer, project, *form.sources)
            starting.pretranslate(viewer, project)
            return redirect(project)
    return frame.show(request, project, "settings", {"form": form}, frame.status_of(request))


@form_page
def delete(request: HttpRequest, owner: str, name: str, lang: str) -> HttpResponse:
    project = frame.load(request, owner, name, lang, Role.MANAGER)
    language = codes.name(project.target)
    if request.method == "POST":
        starting.delete(project)
        messages.success(request, f"The {language} project is deleted.")
        return redirect(project.corpus.url("corpus-translate"))
    context = {
        "question": f"Delete the {language} project?",
        "consequence": "Its proposals, ranges and glossary go. What has been committed stays.",
        "action": "Delete the project",
        "back": project.url("project-settings"),
    }
    return render(request, "confirm.html", context)
