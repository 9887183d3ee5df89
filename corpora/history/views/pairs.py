"""Editing in the parallel view: a row at a time with htmx, and a page at a time without.

Each address keeps the view's own query, so that the row comes back as it was shown.
"""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from accounts.viewer import viewer_of
from corpora.history import editing, locating
from corpora.history.forms import PairForm
from corpora.history.views.guards import to_change
from corpora.index.paging import Row
from corpora.store.pairs import PairId
from corpora.versions import Version
from corpora.views import frame
from language import codes


@require_http_methods(["GET", "POST"])
def edit(request: HttpRequest, owner: str, name: str, id: str) -> HttpResponse:
    viewer, version = viewer_of(request), to_change(request, owner, name)
    pair = editing.parse_id(id)
    if request.method == "GET":
        row = _row(request, version, pair)
        return _form(request, version, row, PairForm(pair, initial=row), version)
    base = editing.base_of(viewer, version, request.POST.get("base", ""))
    read = _row(request, base, pair)
    form = PairForm(pair, request.POST, initial=read)
    if "cancel" in request.POST:
        return _done(request, version, pair)
    if not form.is_valid():
        return _form(request, version, read, form, base, status=422)
    values = {field: form.cleaned_data[field] for field in form.changed_data}
    return _save(request, version, pair, base, values)


@require_POST
def approve(request: HttpRequest, owner: str, name: str, id: str) -> HttpResponse:
    version = to_change(request, owner, name)
    base = editing.base_of(viewer_of(request), version, request.POST.get("base", ""))
    values = {"approved": bool(request.POST.get("approved"))}
    return _save(request, version, editing.parse_id(id), base, values)


@require_http_methods(["GET", "POST"])
def remove(request: HttpRequest, owner: str, name: str, id: str) -> HttpResponse:
    viewer, version = viewer_of(request), to_change(request, owner, name)
    pair, changed = editing.parse_id(id), None
    if request.method == "POST":
        base = editing.base_of(viewer, version, request.POST.get("base", ""))
        position = _row(request, base, pair)["position"]
        try:
            editing.remove(viewer, version, pair, base)
            return redirect(_reading(request, version, pair, position))
        except editing.PairChanged as error:
            version, changed = frame.load(request, owner, name), error
    row = _row(request, version, pair)
    back = _reading(request, version, pair, row["position"])
    context = {"row": row, "changed": changed, "back": back}
    return frame.show(
        request, version, "history/remove_pair.html", context, 409 if changed else 200
    )


def _save(
    request: HttpRequest, version: Version, pair: PairId, base: Version, values: dict[str, Any]
) -> HttpResponse:
    try:
        if values:
            version = editing.change(viewer_of(request), version, pair, base, values)
    except editing.PairChanged as error:
        version = frame.load(request, version.corpus.owner.username, version.corpus.name)
        read, now = _row(request, base, pair), locating.row_of(version, pair, _langs(request))
        form = PairForm(pair, initial=(now or read) | values)
        conflict = {"message": str(error), "read": read, "now": now}
        return _form(request, version, now or read, form, version, conflict, 409)
    return _done(request, version, pair)


def _form(
    request: HttpRequest,
    version: Version,
    row: Row,
    form: PairForm,
    base: Version,
    conflict: dict[str, Any] | None = None,
    status: int = 200,
) -> HttpResponse:
    columns = len(row["beside"]) + (4 if row["target_lang"] else 3)
    context = {"row": row, "form": form, "base": base, "conflict": conflict, "columns": columns}
    template = "history/edit_row.html" if _in_place(request) else "history/edit.html"
    return frame.show(
        request, version, template, context | {"in_place": _in_place(request)}, status
    )


def _done(request: HttpRequest, version: Version, pair: PairId) -> HttpResponse:
    row = locating.row_of(version, pair, _langs(request))
    if not _in_place(request):
        return redirect(_reading(request, version, pair, row["position"] if row else 1))
    if row is None:
        return HttpResponse()
    context = {"corpus": version.corpus, "version": version, "row": row, "changeable": True}
    return render(request, "alignment/row.html", context | {"q": request.GET.get("q", "")})


def _row(request: HttpRequest, version: Version, pair: PairId) -> Row:
    if (row := locating.row_of(version, pair, _langs(request))) is None:
        raise editing.NoSuchPair(pair)
    return row


def _reading(request: HttpRequest, version: Version, pair: PairId, position: int) -> str:
    """The page of the parallel view that the person came from, or else the one with the pair."""
    query = request.GET.copy()
    if not query.get("langs"):
        query["langs"] = f"{pair.source_lang},{pair.target_lang}"
        query["at"] = str(position)
    return f"{version.corpus.url('corpus-read')}?{query.urlencode(safe=',')}#p{position}"


def _langs(request: HttpRequest) -> tuple[str, ...]:
    return codes.parse_list(request.GET.get("langs", ""))


def _in_place(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers
