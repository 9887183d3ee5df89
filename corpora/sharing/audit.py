"""The log of who shared and who downloaded, which a resource's managers can read."""

from datetime import timedelta
from typing import Any

from django.utils import timezone

from accounts.viewer import Viewer
from corpora import permissions
from corpora.models import Event, Resource, Role
from jobs.models import Job

Action = Event.Action
# A download that is resumed or fetched in pieces is one download.
SAME_DOWNLOAD = timedelta(minutes=10)


def record(viewer: Viewer, resource: Resource, action: Event.Action, detail: object) -> None:
    fields = {
        "user": viewer.user,
        "link": _link_used(viewer, resource),
        "action": action,
        "detail": str(detail)[:300],
    }
    recent = resource.events.filter(time__gt=timezone.now() - SAME_DOWNLOAD)
    if action != Action.DOWNLOAD or not recent.filter(**fields).exists():
        resource.events.create(**fields)


def record_download(job: Job, viewer: Viewer, **_: Any) -> None:
    resources = list(job.resources.all())
    # The file is named after a selection, of which the managers of its sources may know nothing.
    detail = job.file if len(resources) == 1 else "an export"
    for resource in resources:
        record(viewer, resource, Action.DOWNLOAD, detail)


def _link_used(viewer: Viewer, resource: Resource) -> str:
    if not viewer.links or permissions.role(Viewer(viewer.user), resource) >= Role.READER:
        return ""
    held = permissions.live_links().filter(resource=resource, digest__in=viewer.links)
    return str(held.order_by("-role").first() or "")
