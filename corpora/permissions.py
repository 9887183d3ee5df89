"""Every question of access is answered here, from the grants as they are now.

An outsider gets 404 and learns nothing. Someone who may read, but asks for more, gets 403.
"""

from typing import TypeVar, cast

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, F, Max, OuterRef, Q, QuerySet
from django.http import Http404
from django.utils import timezone

from accounts.models import Membership
from accounts.viewer import Viewer
from corpora.models import Corpus, Grant, Resource, Role, ShareLink, Visibility

Shared = TypeVar("Shared", bound=Resource)


def role(viewer: Viewer, resource: Resource) -> Role:
    if viewer.user and viewer.user.is_active and resource.owner_id == viewer.user.pk:
        return Role.MANAGER
    held = [
        given.filter(resource=resource).aggregate(best=Max("role"))["best"] or Role.NONE
        for given in (_grants(viewer), _links(viewer))
    ]
    return Role(max(*held, Role.READER if resource.public else Role.NONE))


def allowed(viewer: Viewer, model: type[Shared], needed: Role = Role.VISITOR) -> QuerySet[Shared]:
    """All of `model` on which the viewer has at least the role `needed`."""
    condition = Q(pk__in=_grants(viewer).filter(role__gte=needed).values("resource"))
    condition |= Q(pk__in=_links(viewer).filter(role__gte=needed).values("resource"))
    if viewer.user and viewer.user.is_active:
        condition |= Q(owner=viewer.user)
    if needed <= Role.READER:
        condition |= Q(visibility=Visibility.PUBLIC)
    return _all(model).filter(condition)


def require(viewer: Viewer, resource: Resource, needed: Role) -> Role:
    held = role(viewer, resource)
    if held == Role.NONE:
        raise _missing(resource.kind)
    if held < needed:
        raise PermissionDenied(f"This needs the role of {needed.word} on {resource}.")
    return held


def load(
    viewer: Viewer, model: type[Shared], owner: str, name: str, needed: Role = Role.VISITOR
) -> Shared:
    """The corpus or selection `owner/name`, for a viewer who has the role `needed`."""
    named = _all(model).filter(owner__username__iexact=owner, name__iexact=name)
    if (resource := named.first()) is None:
        raise _missing(model.KIND)
    require(viewer, resource, needed)
    return resource


def may_keep_version(viewer: Viewer, corpus: Corpus) -> bool:
    """Editors always may; readers where the manager allows it. A link alone is not enough."""
    needed = Role.READER if corpus.allow_own_versions else Role.EDITOR
    return viewer.user is not None and role(Viewer(viewer.user, ()), corpus) >= needed


def require_owner(viewer: Viewer, resource: Resource) -> None:
    """Its name and its place among the owner's resources are the owner's affair."""
    require(viewer, resource, Role.MANAGER)
    if viewer.user != resource.owner:
        raise PermissionDenied(f"Only the owner of {resource} may do this.")


def live_links() -> QuerySet[ShareLink]:
    """A link holds until it expires, and only while its creator could make it again."""
    creator = OuterRef("creator")
    manages = Grant.objects.filter(
        Q(user=creator) | Q(team__memberships__user=creator),
        resource=OuterRef("resource"),
        role=Role.MANAGER,
    )
    return ShareLink.objects.filter(
        Q(creator=F("resource__owner")) | Exists(manages),
        creator__is_active=True,
        expires__gt=timezone.now(),
    )


def _all(model: type[Shared]) -> QuerySet[Shared]:
    return cast("QuerySet[Shared]", model._default_manager.select_related("owner"))


def _missing(kind: str) -> Http404:
    return Http404(f"There is no such {kind}, or you may not read it.")


def _grants(viewer: Viewer) -> QuerySet[Grant]:
    if not (viewer.user and viewer.user.is_active):
        return Grant.objects.none()
    teams = Membership.objects.filter(user=viewer.user).values("team")
    return Grant.objects.filter(Q(user=viewer.user) | Q(team__in=teams))


def _links(viewer: Viewer) -> QuerySet[ShareLink]:
    if not viewer.links:
        return ShareLink.objects.none()
    return live_links().filter(digest__in=viewer.links)
