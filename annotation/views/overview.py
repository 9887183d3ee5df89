"""The tab of a corpus or selection, and the forms that start its jobs."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods, require_safe

from accounts.viewer import viewer_of
from annotation import annotating, dictionaries, sources
from annotation.engine.terms import Counted
from annotation.forms import AnnotateForm, DictionaryForm
from annotation.sources import OfCorpus, Source
from corpora import versions
from corpora.forms import sentence
from corpora.models import Role
from corpora.views import frame
from language import codes
from language.errors import BadInput


def show(
    request: HttpRequest, source: Source, page: str, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    resource = source.resource
    shared = {"frame": source.template, "tab_url": resource.url(f"{resource.kind}-annotation")}
    return source.show(request, f"annotation/{page}.html", shared | context, status)


def _source(request: HttpRequest, kind: str, owner: str, name: str, needed: Role) -> Source:
    state = request.GET.get(sources.KINDS[kind].parameter)
    return sources.load(viewer_of(request), kind, owner, name, state, needed)


@require_safe
def overview(request: HttpRequest, kind: str, owner: str, name: str) -> HttpResponse:
    viewer, source = viewer_of(request), _source(request, kind, owner, name, Role.VISITOR)
    context: dict[str, Any] = {
        "dictionaries": list(dictionaries.readable(viewer, source.resource)),
        "bilingual": len(source.languages()) > 1,
        "train_url": source.resource.url(f"{kind}-train"),
    }
    if isinstance(source, OfCorpus):
        context["coverage"] = annotating.coverage(source.version.snapshot)
        context["changeable"] = versions.may_change(viewer, source.version)
    return show(request, source, "overview", context)


@require_http_methods(["GET", "HEAD", "POST"])
def annotate(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    viewer, source = viewer_of(request), OfCorpus(frame.load(request, owner, name))
    versions.branch_to_change(viewer, source.version)
    form = AnnotateForm(request.POST if request.method == "POST" else None, source.languages())
    if form.is_valid():
        try:
            return redirect(annotating.start(viewer, source.version, **form.cleaned_data))
        except BadInput as error:
            form.add_error("annotator", sentence(error))
    about = "Adds words, lemmas and tags as one step in the history. The text stays as it is."
    context = {"form": form, "action": "Annotate", "about": about}
    return show(request, source, "start", context, 422 if form.errors else 200)


@require_http_methods(["GET", "HEAD", "POST"])
def train(request: HttpRequest, kind: str, owner: str, name: str) -> HttpResponse:
    source = _source(request, kind, owner, name, Role.EDITOR)
    form = DictionaryForm(request.POST if request.method == "POST" else None, source.languages())
    if form.is_valid():
        data = form.cleaned_data
        try:
            langs = codes.parse_list([data["source"], data["target"]])
            counted = Counted.of(data["over"], data["pos"])
            return redirect(dictionaries.start(viewer_of(request), source, langs, counted))
        except BadInput as error:
            form.add_error("target", sentence(error))
    about = "Aligns the words of the pairs in both directions, and counts what translates what."
    context = {"form": form, "action": "Train a dictionary", "about": about}
    return show(request, source, "start", context, 422 if form.errors else 200)
