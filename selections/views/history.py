"""A selection's versions: listed, compared, restored and forked."""

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from accounts.viewer import viewer_of
from corpora import permissions
from corpora.models import Role
from selections import access, comparing, saving
from selections.forms import SelectionForm
from selections.models import Selection
from selections.views.frame import show


@require_safe
def versions(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    viewer = viewer_of(request)
    selection = permissions.load(viewer, Selection, owner, name)
    page = Paginator(selection.versions.select_related("author"), 20).get_page(
        request.GET.get("page")
    )
    context = {
        "page": page,
        "rows": [(version, access.may_read(viewer, version)) for version in page],
        "newest": page.paginator.count,
    }
    return show(request, selection, "selections/versions.html", context)


@require_safe
def compare(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    viewer = viewer_of(request)
    new = access.load(viewer, owner, name, request.GET.get("to"))
    old = access.load(viewer, owner, name, request.GET.get("from") or max(new.number - 1, 1))
    context = {
        "old": old,
        "new": new,
        "numbers": new.selection.versions.values_list("number", flat=True),
        "lines": comparing.recipe_lines(old, new),
        "changes": comparing.pairs(old, new),
    }
    return show(request, new.selection, "selections/compare.html", context)


@require_POST
def restore(request: HttpRequest, owner: str, name: str, number: int) -> HttpResponse:
    viewer = viewer_of(request)
    version = access.load(viewer, owner, name, number, Role.EDITOR)
    saved = saving.save(viewer, version.selection, version.plan, f"Restore version {number}")
    messages.success(request, f"Version {saved.number} has the recipe of version {number}.")
    return redirect(version.selection)


def fork(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    viewer = viewer_of(request)
    version = access.load(viewer, owner, name, request.GET.get("version"), Role.READER)
    if not viewer.user:
        return redirect_to_login(request.get_full_path())
    origin = version.selection
    copy = Selection(owner=viewer.user, name=origin.name, description=origin.description)
    form = SelectionForm(request.POST or None, instance=copy)
    if form.is_valid():
        copy.forked_from = origin
        saving.save(viewer, copy, version.plan, "Fork")
        return redirect(copy)
    return render(request, "selections/fork.html", {"form": form, "version": version})
