"""Handing a resource over: its owner offers it, and the heir accepts.

Without that consent anyone could publish under another's name, or learn from a refusal what that
person's private resources are called.
"""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet

from accounts.models import User
from accounts.viewer import Viewer
from corpora import creating, permissions
from corpora.models import Resource, Role
from corpora.sharing import audit, grants
from language.errors import BadInput


def offered_to(viewer: Viewer) -> QuerySet[Resource]:
    if viewer.user is None:
        return Resource.objects.none()
    return permissions.allowed(viewer, Resource, Role.MANAGER).filter(heir=viewer.user)


@transaction.atomic
def offer(viewer: Viewer, resource: Resource, name: str) -> None:
    """The heir becomes a manager, so as to see what is on offer."""
    permissions.require_owner(viewer, resource)
    heir = grants.holder_named(name)
    if not isinstance(heir, User):
        raise BadInput(f"an owner is a person; make the team {heir} a manager instead")
    if heir == resource.owner:
        raise BadInput(f"you own {resource} already")
    grants.give(viewer, resource, heir, Role.MANAGER)
    _set_heir(resource, heir)
    audit.record(viewer, resource, audit.Action.OFFER, heir)


@transaction.atomic
def cancel(viewer: Viewer, resource: Resource) -> None:
    """The owner withdraws the offer, or the heir declines it."""
    if viewer.user != resource.heir:
        permissions.require_owner(viewer, resource)
    if resource.heir:
        audit.record(viewer, resource, audit.Action.WITHDRAW, resource.heir)
        _set_heir(resource, None)


@transaction.atomic
def accept(viewer: Viewer, resource: Resource) -> None:
    """The former owner stays a manager."""
    current = Resource.objects.select_for_update().filter(pk=resource.pk, heir=viewer.user).first()
    if viewer.user is None or current is None:
        raise PermissionDenied(f"{resource} has not been offered to you.")
    former, resource.owner, resource.heir = current.owner, viewer.user, None
    try:
        creating.save(resource, ["owner", "heir"])
    except creating.NameTaken:
        resource.refresh_from_db()
        raise BadInput(
            f"you already have a {resource.kind} named {resource.name}; rename that one first"
        ) from None
    resource.grants.filter(user=resource.owner).delete()
    resource.grants.update_or_create(user=former, defaults={"role": Role.MANAGER})
    audit.record(viewer, resource, audit.Action.TRANSFER, former)


def _set_heir(resource: Resource, heir: User | None) -> None:
    resource.heir = heir
    resource.save(update_fields=["heir"])
