from django.http import Http404, HttpRequest
from ninja import Field, Router, Schema, Status

from accounts.viewer import viewer_of
from corpora.history import own, starting
from corpora.history.api.access import to_read, to_write_in
from corpora.history.api.schemas import Accepted
from jobs.api import Started

router = Router(tags=["own versions"])


class StandingOut(Schema):
    commit: str
    base: str = Field(description="The newest state that the shared version has too.")
    behind: int = Field(description=f"Shared changes since then, up to {own.MOST_COUNTED}.")
    changed: bool


@router.get("/{owner}/{name}/mine", response=StandingOut)
def get_own_version(request: HttpRequest, owner: str, name: str) -> own.Standing:
    corpus = to_read(request, owner, name)
    if (standing := own.standing(corpus, own.keeper(viewer_of(request), corpus))) is None:
        raise Http404
    return standing


@router.put("/{owner}/{name}/mine", response=StandingOut)
def start_own_version(request: HttpRequest, owner: str, name: str) -> own.Standing:
    """Start it, unless it is there. Read and change it with `commit=mine` on the other routes."""
    own.start(viewer_of(request), to_write_in(request, owner, name))
    return get_own_version(request, owner, name)


@router.delete("/{owner}/{name}/mine", response={204: None})
def discard_own_version(request: HttpRequest, owner: str, name: str) -> Status[None]:
    own.discard(viewer_of(request), to_write_in(request, owner, name))
    return Status(204, None)


@router.post("/{owner}/{name}/mine/update", response={202: Started})
def update_own_version(request: HttpRequest, owner: str, name: str) -> Accepted:
    """Bring in later changes. With conflicts, the job stops in the state `review`."""
    job = starting.update(viewer_of(request), to_write_in(request, owner, name))
    return Status(202, {"job": job.pk})
