"""Who has access to a resource, and who has used it."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.viewer import remember_link, user_of, viewer_of
from accounts.views.settings import posted
from corpora.forms import sentence
from corpora.sharing import audit, forms, grants, links
from corpora.views.settings.place import Place, address, back
from language.errors import BadInput


@require_http_methods(["GET", "POST"])
def overview(request: HttpRequest, owner: str, name: str, place: Place) -> HttpResponse:
    resource = place.load(request, owner, name)
    form = forms.GrantForm(resource, posted(request))
    if form.is_valid():
        role = grants.role_named(resource, form.cleaned_data["role"])
        try:
            grant = grants.give(viewer_of(request), resource, form.cleaned_data["holder"], role)
        except BadInput as error:
            form.add_error("holder", sentence(error))
        else:
            messages.success(request, f"{grant.holder} now has the role of {grant.word}.")
            return back(request, resource, "sharing")
    teams = user_of(request).teams.all()
    form.fields["holder"].widget.attrs["list"] = "own-teams"
    return place.show(
        request, resource, "sharing", form=form, grants=grants.of(resource), teams=teams
    )


@require_POST
def change_role(
    request: HttpRequest, owner: str, name: str, holder: str, place: Place
) -> HttpResponse:
    resource = place.load(request, owner, name)
    role = grants.role_named(resource, request.POST.get("role", ""))
    grant = grants.give(viewer_of(request), resource, grants.held_by(resource, holder).holder, role)
    messages.success(request, f"{grant.holder} now has the role of {grant.word}.")
    return back(request, resource, "sharing")


@require_http_methods(["GET", "POST"])
def remove_role(
    request: HttpRequest, owner: str, name: str, holder: str, place: Place
) -> HttpResponse:
    resource = place.load(request, owner, name)
    grant = grants.held_by(resource, holder)
    if request.method == "POST":
        grants.take(viewer_of(request), grant)
        messages.success(request, f"{grant.holder} no longer has a role.")
        return back(request, resource, "sharing")
    context = {
        "question": f"Remove {grant.holder} from {resource}?",
        "consequence": "The role ends at once, also for own versions, selections, exports and"
        " links that rest on it. A role that comes through another grant stays.",
        "action": "Remove",
        "back": address(resource, "sharing"),
    }
    return render(request, "confirm.html", context)


@never_cache
@require_http_methods(["GET", "POST"])
def link_list(request: HttpRequest, owner: str, name: str, place: Place) -> HttpResponse:
    resource = place.load(request, owner, name)
    form, secret = forms.LinkForm(posted(request)), None
    if form.is_valid():
        _, path = links.issue(viewer_of(request), resource, **form.cleaned_data)
        form, secret = forms.LinkForm(), request.build_absolute_uri(path)
    return place.show(
        request, resource, "links", form=form, secret=secret, links=links.of(resource)
    )


@require_http_methods(["GET", "POST"])
def revoke_link(request: HttpRequest, owner: str, name: str, id: int, place: Place) -> HttpResponse:
    resource = place.load(request, owner, name)
    link = get_object_or_404(links.of(resource), pk=id)
    if request.method == "POST":
        links.revoke(viewer_of(request), link)
        messages.success(request, "The link is revoked.")
        return redirect(address(resource, "links"))
    context = {
        "question": f"Revoke “{link}”?",
        "consequence": "It stops working at once, also for those who have opened it.",
        "action": "Revoke link",
        "back": address(resource, "links"),
    }
    return render(request, "confirm.html", context)


@require_safe
def audit_log(request: HttpRequest, owner: str, name: str, place: Place) -> HttpResponse:
    resource = place.load(request, owner, name)
    events, only = resource.events.select_related("user"), request.GET.get("only")
    if only in ("downloads", "sharing"):
        keep = events.filter if only == "downloads" else events.exclude
        events = keep(action=audit.Action.DOWNLOAD)
    page = Paginator(events, 50).get_page(request.GET.get("page"))
    return place.show(request, resource, "audit", page=page, only=only)


@never_cache
@require_safe
def open_link(request: HttpRequest, secret: str) -> HttpResponse:
    """The session remembers the link, so that its secret is in no later address."""
    if (link := links.opened_by(secret)) is None:
        raise Http404
    remember_link(request, link.digest)
    return redirect(link.resource)
