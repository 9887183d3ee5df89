"""All documents at a glance, and pairing those that have no translation yet."""

from collections import Counter

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods, require_safe

from accounts.viewer import viewer_of
from alignment.editor import starting
from alignment.editor.forms import PairForm
from alignment.editor.overview import survey
from corpora import versions
from corpora.views import frame


@require_safe
def overview(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    version = frame.load(request, owner, name)
    documents = list(version.snapshot.documents())
    found = survey(version.snapshot, documents)
    context = {
        "page": Paginator(found, 50).get_page(request.GET.get("page")),
        "verdicts": Counter(health.verdict for health in found).items(),
        "alone": sum(len(document.langs) == 1 for document in documents),
        "changeable": versions.may_change(viewer_of(request), version),
    }
    return frame.show(request, version, "alignment/editor/overview.html", context)


@require_http_methods(["GET", "POST"])
def pair(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    viewer, version = viewer_of(request), frame.load(request, owner, name)
    versions.branch_to_change(viewer, version)
    documents = {document.id: document for document in version.snapshot.documents()}
    form = PairForm(viewer, request.POST if request.method == "POST" else None)
    form.offer([*documents.values()])
    if form.is_valid():
        chosen = form.cleaned_data
        title, lang = documents[chosen["document"]].title, documents[chosen["translation"]].pivot
        return redirect(starting.start(starting.PAIR, viewer, version, title, lang=lang, **chosen))
    return frame.show(request, version, "alignment/editor/pair.html", {"form": form})
