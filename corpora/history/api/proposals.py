from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema, Status
from ninja.errors import HttpError

from accounts.paging import Listing, Window
from accounts.viewer import viewer_of
from corpora.history import comparing, own, proposals, starting
from corpora.history.api.access import to_read, to_write_in
from corpora.history.api.schemas import Accepted, ChangesOut, changes_of
from corpora.history.models import Proposal
from jobs.api import Started

router = Router(tags=["own versions"])


class NewProposal(Schema):
    title: str = Field(max_length=200)
    description: str = Field("", max_length=5000)


class ProposalOut(NewProposal):
    number: int
    author: str = Field(validation_alias="author.username")
    state: Proposal.State
    created: datetime
    reply: str


class ProposedChanges(ChangesOut):
    commit: str = Field(description="The state that these changes lead to; merging takes it.")


class Reviewed(Schema):
    commit: str


class Reply(Schema):
    reply: str = Field("", max_length=5000)


@contextmanager
def _current() -> Iterator[None]:
    try:
        yield
    except proposals.Outdated as error:
        raise HttpError(409, str(error)) from None


@router.get("/{owner}/{name}/proposals", response=Listing[ProposalOut])
def list_merge_proposals(
    request: HttpRequest, owner: str, name: str, window: Query[Window]
) -> dict[str, Any]:
    """Your own or, for a manager, everybody's."""
    return window.of(proposals.visible(viewer_of(request), to_read(request, owner, name)))


@router.post("/{owner}/{name}/proposals", response={201: ProposalOut})
def propose(request: HttpRequest, owner: str, name: str, body: NewProposal) -> Status[Proposal]:
    corpus = to_write_in(request, owner, name)
    with _current():
        return Status(201, proposals.make(viewer_of(request), corpus, **body.dict()))


@router.get("/{owner}/{name}/proposals/{int:number}/changes", response=ProposedChanges)
def list_proposed_changes(
    request: HttpRequest, owner: str, name: str, number: int, start: str = ""
) -> dict[str, object]:
    corpus = to_read(request, owner, name)
    proposal = proposals.load(viewer_of(request), corpus, number)
    if not (proposal.is_open and (standing := own.standing(corpus, proposal.author))):
        raise HttpError(409, f"the proposal is {proposal.state} already")
    comparison = comparing.compare(corpus, standing.base, standing.commit, start)
    return changes_of(comparison) | {"commit": standing.commit}


@router.post("/{owner}/{name}/proposals/{int:number}/merge", response={202: Started})
def merge(request: HttpRequest, owner: str, name: str, number: int, body: Reviewed) -> Accepted:
    """409 if the proposal has moved on from `commit`. Conflicts stop the job in `review`."""
    viewer = viewer_of(request)
    proposal = proposals.load(viewer, to_write_in(request, owner, name), number)
    with _current():
        return Status(202, {"job": starting.merge(viewer, proposal, body.commit).pk})


@router.post("/{owner}/{name}/proposals/{int:number}/decline", response=ProposalOut)
def decline(request: HttpRequest, owner: str, name: str, number: int, body: Reply) -> Proposal:
    proposal = proposals.load(viewer_of(request), to_write_in(request, owner, name), number)
    with _current():
        proposals.decline(viewer_of(request), proposal, body.reply)
    return proposal


@router.post("/{owner}/{name}/proposals/{int:number}/withdraw", response=ProposalOut)
def withdraw(request: HttpRequest, owner: str, name: str, number: int) -> Proposal:
    proposal = proposals.load(viewer_of(request), to_write_in(request, owner, name), number)
    with _current():
        proposals.withdraw(viewer_of(request), proposal)
    return proposal
