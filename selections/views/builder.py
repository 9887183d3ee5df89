"""The builder. Typing swaps in only the results; a button gets the whole form again."""

import json
from copy import copy
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods
from django_htmx.http import replace_url

from accounts.viewer import user_of, viewer_of
from corpora import permissions
from corpora.models import Role
from language import codes
from language.errors import BadInput
from selections import access, pinning, presets, saving
from selections.builder import actions, page
from selections.builder.draft import Draft
from selections.builder.review import Review, review
from selections.forms import SelectionForm, VersionForm
from selections.models import Selection, Version
from selections.recipes import Recipe

# Servers refuse a longer address.
LONGEST_QUERY = 3800


@never_cache
@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def new(request: HttpRequest) -> HttpResponse:
    return _build(request, Selection(owner=user_of(request)), None)


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def edit(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    selection = permissions.load(viewer_of(request), Selection, owner, name, Role.EDITOR)
    newest = selection.newest()
    # An editor who has lost a source can still save a recipe without it.
    readable = access.may_read(viewer_of(request), newest, Role.READER)
    return _build(request, selection, newest if readable else None)


def _build(request: HttpRequest, selection: Selection, version: Version | None) -> HttpResponse:
    viewer, action = viewer_of(request), request.POST.get("do", "")
    draft = Draft.posted(request.POST) if request.POST else _starting(request, version)
    notes: dict[str, Any] = {}
    try:
        actions.take_files(draft, request.FILES)
        actions.act(viewer, draft, action)
    except BadInput as error:
        notes["refusal"] = str(error)
    found = review(viewer, draft, version.plan if version else None)
    form = _form(request, selection)
    try:
        if action == "save" and form.is_valid() and not notes:
            return _save(request, selection, form, found)
        if action == "keep-preset":
            notes["kept"] = _keep_preset(request, found)
    except saving.Overtaken as error:
        notes["refusal"] = f"{error}. Save again to put yours after it"
        form = VersionForm(request.POST.dict() | {"base": selection.newest().number})
    except BadInput as error:
        notes["refusal"] = str(error)

    q = request.POST.get("q", "").strip()
    context = page.results(viewer, draft, found, q, again=action == "count")
    live = "HX-Request" in request.headers
    if live and not action:
        response = render(request, "selections/builder/results.html", context | {"oob": True})
    else:
        context = page.whole(viewer, draft, found, context) | notes
        context |= {"form": form, "selection": selection if selection.pk else None}
        template = "selections/builder/form.html" if live else "selections/builder/page.html"
        response = render(request, template, context, status=422 if action == "save" else 200)
        if live:
            response["HX-Reswap"] = "outerHTML settle:0ms"
    return _with_address(request, response, found) if live else response


def _starting(request: HttpRequest, version: Version | None) -> Draft:
    """From the recipe in the address, the version being edited, or the sources in the address."""
    if written := request.GET.get("recipe"):
        try:
            return Draft.of(Recipe.parse(json.loads(written)))
        except (ValueError, RecursionError):
            raise BadInput("the recipe in the address is not valid JSON") from None
    if version:
        return Draft.of(pinning.current_recipe(version.plan))
    draft = Draft(list(codes.parse_list(request.GET.get("langs", ""))[:2]))
    draft.use(presets.READY["Basic"])
    actions.act(viewer_of(request), draft, f"ready:{request.GET.get('ready')}")
    actions.act(viewer_of(request), draft, f"preset:{request.GET.get('preset')}")
    for kind in ("corpus", "selection"):
        for name in request.GET.getlist(kind):
            more = {key: request.GET[key] for key in ("commit", "document") if request.GET.get(key)}
            actions.add_source(viewer_of(request), draft, {kind: name} | more)
    return draft


def _form(request: HttpRequest, selection: Selection) -> SelectionForm | VersionForm:
    """Its errors show only once someone has tried to save."""
    data = request.POST if request.POST.get("do") == "save" else None
    typed = request.POST.dict()
    if selection.pk:
        return VersionForm(data, initial={"base": selection.newest().number} | typed)
    return SelectionForm(data, initial=typed, instance=copy(selection))


def _save(
    request: HttpRequest, selection: Selection, form: SelectionForm | VersionForm, found: Review
) -> HttpResponse:
    if not (found.plan and found.faultless):
        raise BadInput(found.problem or "mend what is marked" if found.sources else "add a source")
    fields = form.cleaned_data
    target = form.instance if isinstance(form, SelectionForm) else selection
    version = saving.save(
        viewer_of(request), target, found.plan, fields.get("message", ""), fields.get("base")
    )
    unchanged = version.number == fields.get("base")
    messages.success(
        request, "Nothing changed." if unchanged else f"Saved as version {version.number}."
    )
    return redirect(target)


def _keep_preset(request: HttpRequest, found: Review) -> object:
    steps = [step for step, _ in found.steps if step]
    if len(steps) < len(found.steps):
        raise BadInput("mend the marked steps first")
    name, shared = request.POST.get("preset", ""), "preset-shared" in request.POST
    return presets.keep(user_of(request), name, steps, shared=shared)


def _with_address(request: HttpRequest, response: HttpResponse, found: Review) -> HttpResponse:
    """The address holds the recipe, so that it outlasts a reload and can be passed on."""
    if found.plan and found.faultless:
        written = json.dumps(found.plan.recipe.plain(), separators=(",", ":"))
        if len(query := urlencode({"recipe": written}, safe=":,/")) <= LONGEST_QUERY:
            return replace_url(response, f"{request.path}?{query}")
    return response
