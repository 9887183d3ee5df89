"""Access never widens by derivation: a selection is open only to those who can read its sources.

These functions put that question to `corpora.permissions`, for each source, every time.
"""

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import Http404

from accounts.viewer import Viewer
from corpora import permissions, versions
from corpora.models import Corpus, Role
from selections.models import Selection, Version
from selections.plans import Plan

CLOSED = "This selection draws on a source that you may not read, or that no longer exists."


def may_read_sources(
    viewer: Viewer, plan: Plan, needed: Role = Role.VISITOR, *, editor: bool = False
) -> bool:
    """A private selection that has been deleted stays open to the `editor` of one built on it."""
    pinned = plan.all_corpora().values()
    corpora = Corpus.objects.select_related("owner").in_bulk({corpus.id for corpus in pinned})
    for corpus in pinned:
        found = corpora.get(corpus.id)
        if not (found and versions.may_read(viewer, found, corpus.commit, needed)):
            return False
    nested = [other for inner in plan.walk() for other in inner.selections.values()]
    selections = Selection.objects.in_bulk({other.id for other in nested})
    return all(
        permissions.role(viewer, selections[other.id]) >= needed
        if other.id in selections
        else other.public or editor
        for other in nested
    )


def may_read(viewer: Viewer, version: Version, needed: Role = Role.VISITOR) -> bool:
    role = permissions.role(viewer, version.selection)
    editor = role >= Role.EDITOR
    return role >= needed and may_read_sources(viewer, version.plan, needed, editor=editor)


def version_of(selection: Selection, number: int | str | None) -> Version:
    """The newest, without a number. This checks nothing."""
    if number is None or number == "":
        return selection.newest()
    valid = str(number).isdecimal() and len(str(number)) < 10
    if not (valid and (found := selection.versions.filter(number=int(number)).first())):
        raise Http404
    return found


def load(
    viewer: Viewer,
    owner: str,
    name: str,
    number: int | str | None = None,
    needed: Role = Role.VISITOR,
) -> Version:
    """A version, for a viewer who has the role `needed` and can read all its sources."""
    version = version_of(permissions.load(viewer, Selection, owner, name, needed), number)
    if not may_read(viewer, version, min(needed, Role.READER)):
        raise PermissionDenied(CLOSED)
    return version


def search(viewer: Viewer, q: str = "") -> QuerySet[Selection]:
    """Newest first. It looks only at what owners wrote, never at sources."""
    found = permissions.allowed(viewer, Selection)
    for word in q.replace("/", " ").split()[:20]:
        found = found.filter(
            Q(name__icontains=word)
            | Q(owner__username__icontains=word)
            | Q(description__icontains=word)
        )
    return found.order_by("-updated", "-pk")
