"""Links that let someone without an account read a resource, for a time."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from accounts import tokens
from accounts.viewer import Viewer
from corpora import permissions
from corpora.models import Resource, Role, ShareLink
from corpora.sharing import audit

USUAL_DAYS = 30
MOST_DAYS = 365


def of(resource: Resource) -> QuerySet[ShareLink]:
    live = permissions.live_links().filter(resource=resource)
    return live.select_related("creator").order_by("-created")


@transaction.atomic
def issue(
    viewer: Viewer, resource: Resource, *, label: str, download: bool, days: int
) -> tuple[ShareLink, str]:
    """The link and its path, which cannot be had again."""
    assert viewer.user
    secret = tokens.new_secret()
    link = resource.links.create(
        digest=tokens.digest(secret),
        label=label,
        role=Role.READER if download else Role.VISITOR,
        creator=viewer.user,
        expires=timezone.now() + timedelta(days=days),
    )
    terms = f"{link.get_role_display().lower()}, until {link.expires:%Y-%m-%d}"
    audit.record(viewer, resource, audit.Action.LINK, f"{link} ({terms})")
    return link, reverse("link", args=[secret])


def opened_by(secret: str) -> ShareLink | None:
    return permissions.live_links().filter(digest=tokens.digest(secret)).first()


@transaction.atomic
def revoke(viewer: Viewer, link: ShareLink) -> None:
    audit.record(viewer, link.resource, audit.Action.UNLINK, link)
    link.delete()


def clear_lapsed(resource: Resource | None = None) -> None:
    links = resource.links.all() if resource else ShareLink.objects.all()
    links.exclude(pk__in=permissions.live_links()).delete()
