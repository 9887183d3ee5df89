"""The list of selections, a selection's own page, and its settings."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from accounts.viewer import viewer_of
from corpora import permissions
from corpora.models import Role
from selections import access, display, pinning, saving
from selections.builder.controls import settings_of
from selections.builder.page import side_names
from selections.forms import ExportForm
from selections.library import run_of
from selections.models import Selection
from selections.views.frame import show


@require_safe
def listing(request: HttpRequest) -> HttpResponse:
    viewer, q = viewer_of(request), request.GET.get("q", "").strip()
    page = Paginator(access.search(viewer, q), 20).get_page(request.GET.get("page"))
    newest = (selection.newest() for selection in page)
    rows = [(v.selection, v if access.may_read(viewer, v) else None) for v in newest]
    return render(request, "selections/list.html", {"page": page, "rows": rows, "q": q})


@require_safe
def overview(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    viewer = viewer_of(request)
    selection = permissions.load(viewer, Selection, owner, name)
    version = access.version_of(selection, request.GET.get("version"))
    if not access.may_read(viewer, version):
        return show(request, selection, "selections/closed.html", {"why": access.CLOSED}, 403)
    plan, funnel = version.plan, version.funnel
    recipe = pinning.current_recipe(plan)
    names = [source.name for source in recipe.sources]
    resources = [pinning.resource_of(plan, source) for source in plan.recipe.sources]
    sources = [
        {
            "source": source,
            "resource": resource,
            "moved": pinning.moved_on(viewer, source, resource),
            "pinned": plan.corpora.get(plan.recipe.sources[number].key),
            "flow": funnel.sources[number] if funnel else None,
        }
        for number, (source, resource) in enumerate(zip(recipe.sources, resources, strict=True))
    ]
    view = display.view_of(run_of(plan), funnel, names) if funnel else None
    sides = side_names(recipe.langs)
    origin = selection.forked_from
    context = {
        "version": version,
        "is_newest": version == selection.newest(),
        "recipe": recipe,
        "sources": sources,
        "any_moved": any(row["moved"] for row in sources),
        "view": view,
        "stages": [
            (stage, settings_of(recipe.steps[stage.number], sides) if stage.step else "")
            for stage in (view.active if view else ())
        ],
        "origin": origin if origin and permissions.role(viewer, origin) else None,
        "export": ExportForm(),
    }
    return show(request, selection, "selections/overview.html", context)


@require_POST
def update_sources(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    viewer = viewer_of(request)
    version = access.load(viewer, owner, name, needed=Role.EDITOR)
    plan, recipe = version.plan, pinning.current_recipe(version.plan)
    sources = [
        pinning.moved_on(viewer, source, pinning.resource_of(plan, pinned)) or source
        for source, pinned in zip(recipe.sources, plan.recipe.sources, strict=True)
    ]
    updated = pinning.pin(viewer, recipe.with_settings(sources=sources), plan)
    saved = saving.save(viewer, version.selection, updated, "Update the sources", version.number)
    messages.success(request, f"Version {saved.number} has the latest state of every source.")
    return redirect(version.selection)
