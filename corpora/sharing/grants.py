"""Giving roles to people and teams, and taking them back."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Coalesce, Lower
from django.http import Http404

from accounts.models import Team, User
from accounts.viewer import Viewer
from corpora.models import Grant, Resource, Role
from corpora.sharing import audit, links
from language.errors import BadInput


class NoSuchHolder(BadInput):
    pass


def of(resource: Resource) -> QuerySet[Grant]:
    by_name = Lower(Coalesce("user__username", "team__name"))
    return resource.grants.select_related("user", "team").order_by("-role", by_name)


def holder_named(name: str) -> User | Team:
    """People and teams share their names, so a name is one or the other."""
    name = name.strip().removeprefix("@")
    if holder := User.objects.named(name) or Team.objects.filter(name__iexact=name).first():
        return holder
    raise NoSuchHolder(f"there is no person or team named “{name[:40]}”")


def held_by(resource: Resource, name: str) -> Grant:
    """Also finds the grant of somebody whose account is switched off."""
    grants = of(resource)
    found = grants.filter(user__username__iexact=name) | grants.filter(team__name__iexact=name)
    if grant := found.first():
        return grant
    raise Http404


def role_named(resource: Resource, word: str) -> Role:
    roles = {role.word: role for role in resource.ROLES}
    if word not in roles:
        raise BadInput(f"the role on a {resource.kind} is one of {', '.join(roles)}")
    return roles[word]


@transaction.atomic
def give(viewer: Viewer, resource: Resource, holder: User | Team, role: Role) -> Grant:
    if holder == resource.owner:
        raise BadInput(f"the owner, {holder}, is always a manager")
    to: dict[str, Any] = {"user" if isinstance(holder, User) else "team": holder}
    if grant := resource.grants.filter(role=role, **to).first():
        return grant
    grant, _ = resource.grants.update_or_create(defaults={"role": role}, **to)
    audit.record(viewer, resource, audit.Action.GRANT, f"{holder} ({role.word})")
    _end_what_rested_on(grant, role)
    return grant


@transaction.atomic
def take(viewer: Viewer, grant: Grant) -> None:
    audit.record(viewer, grant.resource, audit.Action.REVOKE, f"{grant.holder} ({grant.word})")
    grant.delete()
    _end_what_rested_on(grant, Role.NONE)


def _end_what_rested_on(grant: Grant, left: Role) -> None:
    """So that a role which is given back later brings no old link or offer back to life."""
    links.clear_lapsed(grant.resource)
    if grant.user and left < Role.MANAGER:
        Resource.objects.filter(pk=grant.resource_id, heir=grant.user).update(heir=None)
