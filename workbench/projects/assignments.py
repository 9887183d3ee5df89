"""Ranges of segments, and who may propose where."""

from django.core.exceptions import PermissionDenied
from django.db.models import Max, Q, QuerySet

from accounts.models import User
from accounts.viewer import Viewer
from corpora import permissions
from corpora.models import Role
from language.errors import BadInput
from workbench.models import Assignment, Project, Segment, Stage


def assign(project: Project, username: str, first: int, last: int) -> Assignment:
    """Ranges may overlap, for those who want two translations to choose from."""
    user = User.objects.filter(username__iexact=username.strip()).first()
    if user is None or permissions.role(Viewer(user), project.corpus) < Role.POST_EDITOR:
        raise BadInput(
            f"“{username[:50]}” is not a post-editor of {project.corpus}: "
            "give them that role in the corpus's settings first"
        )
    end = project.segments.aggregate(end=Max("number"))["end"] or 0
    if not 1 <= first <= last <= end:
        raise BadInput(f"a range runs forward, between segments 1 and {end:,}")
    same = project.assignments.filter(user=user, first=first, last=last).first()
    return same or project.assignments.create(user=user, first=first, last=last)


def own(viewer: Viewer, project: Project) -> Q:
    """The segments that are assigned to the viewer."""
    condition = Q(pk__in=[])
    for one in project.assignments.filter(user=viewer.user) if viewer.user else ():
        condition |= Q(number__range=(one.first, one.last))
    return condition


def workable(viewer: Viewer, project: Project) -> QuerySet[Segment]:
    """Editors propose anywhere. So do post-editors, until the first range is assigned."""
    role, segments = permissions.role(viewer, project.corpus), project.segments.all()
    if role < Role.POST_EDITOR:
        return segments.none()
    if role == Role.POST_EDITOR and project.assignments.exists():
        segments = segments.filter(own(viewer, project))
    return segments.exclude(stage=Stage.GONE)


def require(viewer: Viewer, segment: Segment) -> None:
    permissions.require(viewer, segment.project.corpus, Role.POST_EDITOR)
    mine = workable(viewer, segment.project).filter(pk=segment.pk)
    if segment.stage != Stage.GONE and not mine.exists():
        raise PermissionDenied(f"Segment {segment.number:,} is not in a range assigned to you.")
