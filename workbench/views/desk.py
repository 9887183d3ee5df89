"""The post-editor's page: one segment, with all that helps to translate it."""

from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from accounts.viewer import Viewer, viewer_of
from corpora import permissions
from corpora.models import Role
from language.errors import BadInput
from language.text import clean
from workbench.models import Project, Segment
from workbench.projects import assignments, filters, glossary, proposals, starting, surroundings
from workbench.projects.progress import Progress
from workbench.views import frame
from workbench.views.projects import form_page

# Segments shown on either side.
CONTEXT = 2
# Alt with a digit takes one of the first offers.
KEYS = 9


@require_safe
def begin(request: HttpRequest, owner: str, name: str, lang: str) -> HttpResponse:
    """On to the first segment of those that `show` names."""
    project = frame.load(request, owner, name, lang)
    return _go(request, project, _queue(request, project).first())


@form_page
def desk(request: HttpRequest, owner: str, name: str, lang: str, number: int) -> HttpResponse:
    needed = Role.POST_EDITOR if request.method == "POST" else Role.VISITOR
    viewer, project = viewer_of(request), frame.load(request, owner, name, lang, needed)
    segment = starting.segment_of(project, number)
    typed, status = {}, 200
    if request.method == "POST":
        try:
            _act(request, segment)
            return _move(request, project, segment)
        except BadInput as error:
            typed = {"text": request.POST.get("text", ""), "error": str(error)}
            status = 409 if isinstance(error, proposals.SourceChanged) else 422
    context = _context(viewer, project, segment) | {"show": _show(request)} | typed
    return frame.show(request, project, "desk", context, status)


def _act(request: HttpRequest, segment: Segment) -> None:
    """Moving away saves a text that was changed, so that nothing typed is lost."""
    viewer, data = viewer_of(request), request.POST
    action, text = data.get("action", ""), data.get("text", "")
    if action == "accept" or "accept" in data:
        permissions.require(viewer, segment.project.corpus, Role.EDITOR)
    if version := frame.number(data.get("accept")):
        proposals.accept(viewer, segment, proposals.numbered(viewer, segment, version))
    elif action == "withdraw":
        proposals.withdraw(viewer, segment)
    elif action in ("save", "accept") or clean(text) not in ("", clean(data.get("draft", ""))):
        revision = frame.number(data.get("revision"))
        proposals.propose(viewer, segment, text, revision, accepting=action == "accept")


def _move(request: HttpRequest, project: Project, segment: Segment) -> HttpResponse:
    action, segments = request.POST.get("action", ""), filters.shown(viewer_of(request), project)
    if action in ("save", "accept") or "accept" in request.POST:
        queue = _queue(request, project)
        following = queue.filter(number__gt=segment.number).first()
        # A list of work that is left starts over, for the segments that were skipped.
        if following is None and _show(request) in ("todo", "review"):
            following = queue.exclude(pk=segment.pk).first()
        return _go(request, project, following)
    if action == "next":
        segment = segments.filter(number__gt=segment.number).first() or segment
    elif action == "previous":
        segment = segments.filter(number__lt=segment.number).last() or segment
    elif number := frame.number(request.POST.get("go")):
        segment = segments.filter(number=number).first() or segment
    return _go(request, project, segment)


def _show(request: HttpRequest) -> str:
    show = request.GET.get("show", "")
    return show if show in filters.LABELS else ""


def _queue(request: HttpRequest, project: Project) -> QuerySet[Segment]:
    return filters.shown(viewer_of(request), project, _show(request))


def _go(request: HttpRequest, project: Project, segment: Segment | None) -> HttpResponse:
    show = _show(request)
    if segment is None:
        left = {"todo": "Nothing is left to post-edit.", "review": "Nothing is left to review."}
        messages.success(request, left.get(show, "That was the last segment."))
        return redirect(project)
    return redirect(project.url("project-desk", segment.number) + (show and f"?show={show}"))


def _context(viewer: Viewer, project: Project, segment: Segment) -> dict[str, Any]:
    others = filters.shown(viewer, project)
    earlier = list(others.filter(number__lt=segment.number).reverse()[:CONTEXT])
    later = list(others.filter(number__gt=segment.number)[:CONTEXT])
    before, after = (
        [one for one in side if one.document == segment.document] for side in (earlier[::-1], later)
    )
    seen = proposals.Sight(viewer).of([*before, segment, *after])
    drafts = {
        one: proposals.draft(project, one, seen[one.pk]) for one in [*before, segment, *after]
    }
    offered = proposals.ranked(project, segment, seen[segment.pk])
    # A fuzzy match is worth showing again for its differences, and an exact one is not.
    repeats = {(100, one.text) for one in offered}
    similar = surroundings.matches(viewer, project, segment)
    matches = [match for match in similar if (match.score, match.target) not in repeats]
    own = filters.shown(viewer, project, "mine")
    return {
        "previous": earlier[0].number if earlier else None,
        "next": later[0].number if later else None,
        "segment": segment,
        "before": [(one, drafts[one]) for one in before],
        "after": [(one, drafts[one]) for one in after],
        "draft": drafts[segment],
        "text": drafts[segment],
        "proposals": offered,
        "outdated": bool(offered) and offered[0].revision < segment.revision,
        "matches": list(enumerate(matches, len(offered) + 1)),
        "keys": KEYS,
        "languages": surroundings.other_languages(project, segment),
        "terms": glossary.hits(project, segment.source),
        "workable": assignments.workable(viewer, project).filter(pk=segment.pk).exists(),
        "has_ranges": (has_ranges := own.exists()),
        "progress": Progress(own if has_ranges else project.segments.all()),
    }
