"""Which of a project's segments someone wants to go through."""

from typing import Literal

from django.db.models import Exists, OuterRef, Q, QuerySet

from accounts.viewer import Viewer
from language.text import clean
from workbench.models import Project, Proposal, Segment, Stage
from workbench.projects import assignments
from workbench.projects.progress import TO_DO

Show = Literal["", "mine", "todo", "review", "accepted", "committed"]
LABELS: dict[Show, str] = {
    "": "All segments",
    "mine": "Assigned to me",
    "todo": "To post-edit",
    "review": "To review",
    "accepted": "Accepted",
    "committed": "In the corpus",
}
STAGES = {
    "todo": TO_DO,
    "review": [Stage.EDITED],
    "accepted": [Stage.ACCEPTED],
    "committed": [Stage.COMMITTED],
}


def shown(viewer: Viewer, project: Project, show: str = "", q: str = "") -> QuerySet[Segment]:
    """Someone with ranges has only those to post-edit."""
    segments = project.segments.exclude(stage=Stage.GONE)
    if show in STAGES:
        segments = segments.filter(stage__in=STAGES[show])
    has_ranges = viewer.user and project.assignments.filter(user=viewer.user).exists()
    if show == "mine" or (show == "todo" and has_ranges):
        segments = segments.filter(assignments.own(viewer, project))
    if q := clean(q)[:200]:
        # A hit would tell what a memory's match says, so those are not searched.
        having = Proposal.objects.filter(segment=OuterRef("pk"), score=None, text__icontains=q)
        segments = segments.filter(
            Q(source__icontains=q) | Q(translation__icontains=q) | Exists(having)
        )
    return segments
