"""The uploads that a corpus holds."""

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_http_methods, require_safe

from accounts.viewer import viewer_of
from corpora.models import Role
from corpora.views import frame
from corpora.views.files import send_stored
from uploads import listing, log, starting
from uploads.forms import ParametersForm


@require_safe
def uploads(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    version = frame.load(request, owner, name)
    context = {
        "page": Paginator(listing.held(version), 50).get_page(request.GET.get("page")),
        "unfinished": listing.unfinished(version.corpus),
    }
    return frame.show(request, version, "uploads/list.html", context)


@require_safe
def upload(request: HttpRequest, owner: str, name: str, number: int) -> HttpResponse:
    version = frame.load(request, owner, name)
    found = get_object_or_404(version.corpus.uploads, number=number)
    if (text := log.read(found, version.commit)) is None:
        raise Http404
    context = {"upload": found, "log": text, "warnings": log.warnings(text)}
    return frame.show(request, version, "uploads/upload.html", context)


@require_safe
def original(request: HttpRequest, owner: str, name: str, number: int, id: int) -> HttpResponseBase:
    version = frame.load(request, owner, name, Role.READER)
    found = get_object_or_404(version.corpus.uploads, number=number)
    file = get_object_or_404(found.originals, pk=id)
    return send_stored(request, version.corpus, version.commit, file.path, file.name)


@require_http_methods(["GET", "POST"])
def convert_again(request: HttpRequest, owner: str, name: str, number: int) -> HttpResponse:
    version = frame.load(request, owner, name, Role.EDITOR)
    found = get_object_or_404(listing.held(version), number=number)
    data = request.POST if request.method == "POST" else None
    form = ParametersForm(
        viewer_of(request), data, request.FILES or None, initial=found.parameters | {"review": True}
    )
    if form.is_valid():
        starting.convert(viewer_of(request), found, form.parameters())
        return redirect(found)
    return frame.show(request, version, "uploads/again.html", {"upload": found, "reading": form})
