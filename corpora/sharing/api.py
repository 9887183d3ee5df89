"""The routes for sharing, which corpora and selections each add to their own router."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Router, Status
from ninja.errors import HttpError

from accounts.api import signed_in
from accounts.paging import Listing, Window
from accounts.viewer import viewer_of
from corpora import permissions
from corpora.models import Grant, Resource, Role
from corpora.permissions import Shared
from corpora.sharing import erasure, grants, links, ownership, schemas

View = Callable[..., Any]
Route = Callable[[str, str, Any], Callable[[View], View]]
Load = Callable[[HttpRequest, str, str], Resource]
NOTHING = {204: None}


def managed(request: HttpRequest, model: type[Shared], owner: str, name: str) -> Shared:
    resource = permissions.load(viewer_of(request), model, owner, name)
    signed_in(request)
    permissions.require(viewer_of(request), resource, Role.MANAGER)
    return resource


def add_routes(router: Router, model: type[Resource]) -> None:
    """Adds `DELETE /{owner}/{name}` and, below it, grants, links, transfer and audit."""

    def route(method: str, path: str, response: Any) -> Callable[[View], View]:
        def add(view: View) -> View:
            name = f"{model.KIND}_{view.__name__}"
            options: dict[str, Any] = {"response": response, "operation_id": name, "url_name": name}
            router.add_api_operation("/{owner}/{name}" + path, [method], view, **options)
            return view

        return add

    def load(request: HttpRequest, owner: str, name: str) -> Resource:
        return managed(request, model, owner, name)

    for add in (_grants, _links, _ownership):
        add(route, load)


def _grants(route: Route, load: Load) -> None:
    @route("GET", "/grants", Listing[schemas.GrantOut])
    def list_grants(request: HttpRequest, owner: str, name: str, window: Query[Window]) -> Any:
        return window.of(grants.of(load(request, owner, name)))

    @route("PUT", "/grants/{user}", schemas.GrantOut)
    def give_role(
        request: HttpRequest, owner: str, name: str, user: str, body: schemas.NewGrant
    ) -> Grant:
        """`user` is the name of a person or of a team."""
        resource = load(request, owner, name)
        try:
            holder = grants.holder_named(user)
        except grants.NoSuchHolder as error:
            raise HttpError(404, str(error)) from None
        role = grants.role_named(resource, body.role)
        return grants.give(viewer_of(request), resource, holder, role)

    @route("DELETE", "/grants/{user}", NOTHING)
    def take_role(request: HttpRequest, owner: str, name: str, user: str) -> Status[None]:
        grants.take(viewer_of(request), grants.held_by(load(request, owner, name), user))
        return Status(204, None)

    @route("GET", "/audit", Listing[schemas.EventOut])
    def audit_log(request: HttpRequest, owner: str, name: str, window: Query[Window]) -> Any:
        """Grants, links, transfers and downloads, newest first."""
        return window.of(load(request, owner, name).events.select_related("user"))


def _links(route: Route, load: Load) -> None:
    @route("GET", "/links", Listing[schemas.LinkOut])
    def list_links(request: HttpRequest, owner: str, name: str, window: Query[Window]) -> Any:
        return window.of(links.of(load(request, owner, name)))

    @route("POST", "/links", {201: schemas.IssuedLink})
    def make_link(
        request: HttpRequest, owner: str, name: str, body: schemas.NewLink
    ) -> Status[dict[str, Any]]:
        """For someone without an account. It ends early if you stop being a manager."""
        link, path = links.issue(viewer_of(request), load(request, owner, name), **body.dict())
        url = request.build_absolute_uri(path)
        return Status(201, {"id": link.pk, "url": url, "expires": link.expires})

    @route("DELETE", "/links/{int:id}", NOTHING)
    def revoke_link(request: HttpRequest, owner: str, name: str, id: int) -> Status[None]:
        link = get_object_or_404(links.of(load(request, owner, name)), pk=id)
        links.revoke(viewer_of(request), link)
        return Status(204, None)


def _ownership(route: Route, load: Load) -> None:
    @route("PUT", "/transfer", NOTHING)
    def offer(request: HttpRequest, owner: str, name: str, body: schemas.Offer) -> Status[None]:
        """The owner offers it to someone, who becomes a manager and may accept."""
        ownership.offer(viewer_of(request), load(request, owner, name), body.to)
        return Status(204, None)

    @route("DELETE", "/transfer", NOTHING)
    def cancel_offer(request: HttpRequest, owner: str, name: str) -> Status[None]:
        ownership.cancel(viewer_of(request), load(request, owner, name))
        return Status(204, None)

    @route("POST", "/transfer/accept", schemas.Accepted)
    def accept_offer(request: HttpRequest, owner: str, name: str) -> dict[str, str]:
        resource = load(request, owner, name)
        ownership.accept(viewer_of(request), resource)
        return {"id": str(resource)}

    @route("DELETE", "", NOTHING)
    def delete(request: HttpRequest, owner: str, name: str) -> Status[None]:
        """Erases it with its history and exports. This cannot be undone."""
        erasure.erase(load(request, owner, name))
        return Status(204, None)
