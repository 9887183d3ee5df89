"""Post-editing and review."""

from datetime import datetime
from typing import Any

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema, Status
from ninja.errors import HttpError

from accounts.paging import Listing, Window
from accounts.viewer import viewer_of
from corpora.models import Origin, Role
from workbench.api.projects import PROJECT, load
from workbench.models import Kind, Project, Segment, Stage
from workbench.projects import filters, proposals, replacing, starting

router = Router(tags=["translation"])
SEGMENT = PROJECT + "/segments/{int:number}"


class ProposalOut(Schema):
    version: int
    revision: int = Field(description="That of the source which it translates.")
    text: str
    kind: Kind
    by: str = Field(description="The person, the engine or the memory.")
    origin: Origin
    score: int | None = Field(description="Of a match from a memory.")
    created: datetime


class SegmentOut(Schema):
    number: int
    document: str
    source: str
    revision: int = Field(description="Counts the changes to the source.")
    stage: Stage
    translation: str = Field(description="What the corpus has in the new language.")
    accepted: int | None = Field(description="The version that was picked.")
    proposals: list[ProposalOut] = Field(description="The best draft first.")


class NewProposal(Schema):
    text: str
    revision: int | None = Field(None, description="As read. 409 if the source has changed since.")


class Choice(Schema):
    version: int


class Replacement(Schema):
    find: str = Field(max_length=500, description="Plain text, not a pattern.")
    replace: str = Field(max_length=500)
    match_case: bool = False
    whole_words: bool = True


class Replaced(Schema):
    segments: int


def _described(request: HttpRequest, project: Project, segments: list[Segment]) -> list[Any]:
    seen = proposals.Sight(viewer_of(request)).of(segments)
    return [
        vars(segment)
        | {
            "proposals": proposals.ranked(project, segment, own := seen[segment.pk]),
            "accepted": next((one.version for one in own if one.pk == segment.chosen_id), None),
        }
        for segment in segments
    ]


@router.get(PROJECT + "/segments", response=Listing[SegmentOut])
def list_segments(
    request: HttpRequest,
    owner: str,
    name: str,
    lang: str,
    window: Query[Window],
    show: filters.Show = "",
    q: str = "",
) -> dict[str, Any]:
    project = load(request, owner, name, lang, Role.VISITOR)
    found = window.of(filters.shown(viewer_of(request), project, show, q))
    return found | {"items": _described(request, project, found["items"])}


@router.post(SEGMENT + "/proposals", response={201: ProposalOut})
def propose(
    request: HttpRequest, owner: str, name: str, lang: str, number: int, body: NewProposal
) -> Any:
    segment = starting.segment_of(load(request, owner, name, lang, Role.POST_EDITOR), number)
    try:
        return Status(201, proposals.propose(viewer_of(request), segment, body.text, body.revision))
    except proposals.SourceChanged as error:
        raise HttpError(409, str(error)) from None


@router.put(SEGMENT + "/accepted", response={204: None})
def accept(
    request: HttpRequest, owner: str, name: str, lang: str, number: int, body: Choice
) -> Any:
    """Pick the best proposal. 409 if it translates an earlier source."""
    viewer = viewer_of(request)
    segment = starting.segment_of(load(request, owner, name, lang, Role.EDITOR), number)
    try:
        proposals.accept(viewer, segment, proposals.numbered(viewer, segment, body.version))
    except proposals.SourceChanged as error:
        raise HttpError(409, str(error)) from None
    return Status(204, None)


@router.delete(SEGMENT + "/accepted", response={204: None})
def withdraw(request: HttpRequest, owner: str, name: str, lang: str, number: int) -> Any:
    segment = starting.segment_of(load(request, owner, name, lang, Role.EDITOR), number)
    proposals.withdraw(viewer_of(request), segment)
    return Status(204, None)


@router.post(PROJECT + "/replacements", response=Replaced)
def replace(request: HttpRequest, owner: str, name: str, lang: str, body: Replacement) -> Any:
    """Global replace, in the drafts that the caller may change."""
    project = load(request, owner, name, lang, Role.POST_EDITOR)
    replacement = replacing.Replacement(**body.dict())
    return {"segments": replacing.apply(viewer_of(request), project, replacement)}
