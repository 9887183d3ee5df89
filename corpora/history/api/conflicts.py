from typing import Any

from django.http import HttpRequest
from ninja import Field, Router, Schema, Status
from ninja.errors import HttpError

from accounts.paging import Listing
from accounts.viewer import viewer_of
from corpora.history import starting
from corpora.history.api.access import to_read, to_write_in
from corpora.history.api.schemas import Accepted, PairState
from corpora.store.merge.choices import Side
from jobs.api import Started
from jobs.models import State

router = Router(tags=["own versions"])


class ConflictState(Schema):
    note: str
    pairs: list[PairState]


class ConflictOut(Schema):
    id: str
    title: str
    base: ConflictState
    own: ConflictState
    shared: ConflictState


class ChoicesIn(Schema):
    choices: dict[str, Side] = Field({}, description="By the id of the conflict.")
    otherwise: Side | None = Field(None, description="For all the others.")


@router.get("/{owner}/{name}/conflicts/{job}", response=Listing[ConflictOut])
def list_conflicts(request: HttpRequest, owner: str, name: str, job: str) -> dict[str, Any]:
    """The first hundred that a merge waits on."""
    found = starting.waiting_merge(viewer_of(request), to_read(request, owner, name), job)
    result = found.result if found.state == State.REVIEW else {}
    return {"count": len(result.get("unsettled", [])), "items": result.get("conflicts", [])}


@router.post("/{owner}/{name}/conflicts/{job}", response={202: Started})
def settle(request: HttpRequest, owner: str, name: str, job: str, body: ChoicesIn) -> Accepted:
    found = starting.waiting_merge(viewer_of(request), to_write_in(request, owner, name), job)
    if not starting.settle(found, body.choices, body.otherwise):
        raise HttpError(409, f"the job is {found.state}, and waits for no choices")
    return Status(202, {"job": found.pk})
