"""A project's ranges, glossary and feedback."""

from typing import Any

from django.http import Http404, HttpRequest
from ninja import Field, Query, Router, Schema, Status

from accounts.paging import Listing, Window
from accounts.viewer import viewer_of
from corpora.models import Role
from language.errors import BadInput
from workbench.api.evaluations import Begun, FeedbackOut
from workbench.api.projects import PROJECT, load
from workbench.evaluation import starting as evaluations
from workbench.projects import assignments, glossary, outputs

router = Router(tags=["translation"])


class Range(Schema):
    user: str
    first: int
    last: int


class RangeOut(Range):
    id: int
    user: str = Field(alias="user.username")


class TermIn(Schema):
    source: str
    target: str
    note: str = Field("", max_length=300)


class TermOut(TermIn):
    id: int


@router.get(PROJECT + "/ranges", response=Listing[RangeOut])
def list_ranges(
    request: HttpRequest, owner: str, name: str, lang: str, window: Query[Window]
) -> Any:
    project = load(request, owner, name, lang, Role.POST_EDITOR)
    return window.of(project.assignments.select_related("user"))


@router.post(PROJECT + "/ranges", response={201: RangeOut})
def assign(request: HttpRequest, owner: str, name: str, lang: str, body: Range) -> Any:
    """Once a project has ranges, post-editors propose only within their own."""
    project = load(request, owner, name, lang, Role.MANAGER)
    return Status(201, assignments.assign(project, body.user, body.first, body.last))


@router.delete(PROJECT + "/ranges/{int:id}", response={204: None})
def unassign(request: HttpRequest, owner: str, name: str, lang: str, id: int) -> Any:
    if not load(request, owner, name, lang, Role.MANAGER).assignments.filter(pk=id).delete()[0]:
        raise Http404
    return Status(204, None)


@router.get(PROJECT + "/terms", response=Listing[TermOut])
def list_terms(
    request: HttpRequest, owner: str, name: str, lang: str, window: Query[Window]
) -> Any:
    return window.of(load(request, owner, name, lang, Role.VISITOR).terms.all())


@router.post(PROJECT + "/terms", response={204: None})
def add_terms(request: HttpRequest, owner: str, name: str, lang: str, body: list[TermIn]) -> Any:
    project = load(request, owner, name, lang, Role.POST_EDITOR)
    glossary.add(project, [(term.source, term.target, term.note) for term in body])
    return Status(204, None)


@router.delete(PROJECT + "/terms/{int:id}", response={204: None})
def remove_term(request: HttpRequest, owner: str, name: str, lang: str, id: int) -> Any:
    if not load(request, owner, name, lang, Role.POST_EDITOR).terms.filter(pk=id).delete()[0]:
        raise Http404
    return Status(204, None)


@router.get(PROJECT + "/feedback", response=FeedbackOut)
def project_feedback(
    request: HttpRequest, owner: str, name: str, lang: str, system: str = ""
) -> Any:
    """The words that post-editors changed in a system's output. The default is the first."""
    project = load(request, owner, name, lang, Role.VISITOR)
    systems = outputs.systems(project)
    if (system := system or next(iter(systems), "")) not in systems:
        raise BadInput(
            f"system must be one of the project's: {', '.join(systems) or 'it has none'}"
        )
    return outputs.feedback_on(project, system)


@router.post(PROJECT + "/evaluations", response={202: Begun})
def score_project(request: HttpRequest, owner: str, name: str, lang: str) -> Any:
    """Score the project's systems against its post-edits."""
    project = load(request, owner, name, lang, Role.EDITOR)
    return Status(202, evaluations.of_project(viewer_of(request), project))
