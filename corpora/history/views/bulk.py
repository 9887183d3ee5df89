"""Changes to many pairs at once. Each ends on the page of its job."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.text import capfirst
from django.views.decorators.http import require_http_methods

from accounts.viewer import viewer_of
from corpora.history import finding, starting
from corpora.history.forms import RelabellingForm, ReplacementForm
from corpora.history.views.guards import confirm, to_change
from corpora.views import frame
from language.errors import BadInput

PREVIEWED = 50
KEPT = "The history keeps all of it, and it can be restored."


@require_http_methods(["GET", "POST"])
def replace(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    version = to_change(request, owner, name)
    previewing = request.GET if "find" in request.GET else None
    form = ReplacementForm(version, request.POST if request.method == "POST" else previewing)
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        if request.method == "POST":
            return redirect(starting.replace_text(viewer_of(request), version, form.replacement))
        count, hits = finding.preview(version.snapshot, form.replacement, PREVIEWED)
        context |= {"count": count, "hits": hits}
    return frame.show(request, version, "history/replace.html", context)


@require_http_methods(["GET", "POST"])
def relabel(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    version = to_change(request, owner, name)
    data = request.POST if request.method == "POST" else None
    form = RelabellingForm(version, data, (data or request.GET).get("document", ""))
    if form.is_valid():
        try:
            return redirect(starting.relabel(viewer_of(request), version, **form.cleaned_data))
        except BadInput as error:
            form.add_error("new", f"{error}." if error.file else capfirst(f"{error}."))
    return frame.show(request, version, "history/relabel.html", {"form": form})


@require_http_methods(["GET", "POST"])
def remove_document(request: HttpRequest, owner: str, name: str, id: str) -> HttpResponse:
    version = to_change(request, owner, name)
    if request.method == "POST":
        return redirect(starting.remove_document(viewer_of(request), version, id))
    document = starting.document_of(version, id)
    return confirm(
        request,
        f"Remove {document.title}?",
        f"Its text goes in every language; the original file stays with its upload. {KEPT}",
        "Remove the document",
        version.corpus.url("corpus-documents") + version.query,
    )


@require_http_methods(["GET", "POST"])
def remove_upload(request: HttpRequest, owner: str, name: str, number: int) -> HttpResponse:
    version = to_change(request, owner, name)
    if request.method == "POST":
        return redirect(starting.remove_upload(viewer_of(request), version, number))
    starting.check_upload(version, number)
    return confirm(
        request,
        f"Remove upload {number}?",
        f"Its documents, its original files and its log go. {KEPT}",
        "Remove the upload",
        version.corpus.url("upload-page", number) + version.query,
    )
