"""Changing a resource's name, visibility and description."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction

from accounts.viewer import Viewer
from corpora import creating, permissions, writing
from corpora.models import Corpus, Resource
from corpora.sharing import audit

AUDITED = {"name": audit.Action.RENAME, "visibility": audit.Action.VISIBILITY}


def change(viewer: Viewer, resource: Resource, fields: Mapping[str, Any]) -> None:
    """Save those of the valid `fields` that differ, and no others: a job may be writing too."""
    changed = {name: value for name, value in fields.items() if getattr(resource, name) != value}
    if not changed:
        return
    if "name" in changed:
        permissions.require_owner(viewer, resource)
    for name, value in changed.items():
        setattr(resource, name, value)
    with transaction.atomic():
        creating.save(resource, [*changed, "updated"])
        for name in filter(AUDITED.__contains__, changed):
            audit.record(viewer, resource, AUDITED[name], changed[name])
    if isinstance(resource, Corpus) and viewer.user:
        described = [name for name in changed if name not in ("visibility", "allow_own_versions")]
        if described:
            writing.describe(resource, viewer.user, f"Change the {', '.join(described)}")
