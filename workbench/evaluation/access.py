"""An evaluation holds its sources' text, so it is open only to those who can read them now."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import Http404

from accounts.viewer import Viewer
from corpora import permissions
from corpora.models import Resource, Role
from selections.access import may_read_sources
from workbench.models import Evaluation

# Access is checked one by one, so a list has an end.
MOST_LISTED = 200


def owns(viewer: Viewer, evaluation: Evaluation) -> bool:
    return viewer.user is not None and viewer.user.pk == evaluation.owner_id


def may_read(viewer: Viewer, evaluation: Evaluation, needed: Role = Role.VISITOR) -> bool:
    invited = evaluation.shared or owns(viewer, evaluation)
    return invited and may_read_sources(viewer, evaluation.plan, needed)


def load(viewer: Viewer, pk: int, needed: Role = Role.VISITOR) -> Evaluation:
    evaluation = Evaluation.objects.select_related("owner", "resource__owner").filter(pk=pk).first()
    if evaluation is None or not may_read(viewer, evaluation):
        raise Http404
    if needed > Role.VISITOR and not may_read(viewer, evaluation, needed):
        raise PermissionDenied("Your link does not allow downloads.")
    return evaluation


def load_own(viewer: Viewer, pk: int) -> Evaluation:
    evaluation = load(viewer, pk)
    if not (owns(viewer, evaluation) and may_read(viewer, evaluation, Role.READER)):
        raise PermissionDenied("Only whoever made an evaluation may change it.")
    return evaluation


def listed(viewer: Viewer, among: QuerySet[Evaluation] | None = None) -> list[Evaluation]:
    """The newest first, but one's own before the shared ones."""
    found = Evaluation.objects.all() if among is None else among
    found = found.filter(resource__in=permissions.allowed(viewer, Resource))
    found = found.select_related("owner", "resource__owner")
    own = Q(owner=viewer.user) if viewer.user else Q(pk__in=[])
    groups: Iterable[QuerySet[Evaluation]] = found.filter(own), found.filter(~own, shared=True)
    return [one for group in groups for one in group[:MOST_LISTED] if may_read(viewer, one)]


def erase_with(resource: Resource, **_: Any) -> None:
    """Those on a selection go when any corpus behind it does."""
    Evaluation.objects.filter(corpora=resource.pk).delete()
