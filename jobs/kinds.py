"""The kinds of job. An app registers its own in `AppConfig.ready`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from accounts.viewer import Viewer

if TYPE_CHECKING:
    from jobs.models import Job


def started_by(viewer: Viewer, job: "Job") -> bool:
    return viewer.user is not None and viewer.user.pk == job.user_id


@dataclass(frozen=True)
class JobKind:
    name: str
    title: str
    run: str
    """The dotted path of a function that takes a `Running`. It must be harmless to run twice."""
    queue: Literal["short", "long"] = "long"
    may_see: Callable[[Viewer, "Job"], bool] = started_by
    """Asked on every look at the job and every download, so lost access counts at once."""
    may_cancel: Callable[[Viewer, "Job"], bool] = started_by
    on_end: Callable[["Job"], None] | None = None
    """Cleans up after a job that failed or was cancelled, in the transaction that says so."""
    next_url: Callable[["Job"], str | None] = lambda job: None
    """Where to go from the job's page. Asked in every state but queued and running."""


KINDS: dict[str, JobKind] = {}


def register(kind: JobKind) -> None:
    KINDS[kind.name] = kind


def of(job: "Job") -> JobKind:
    """A kind that is no longer installed stays hidden, and fails if it is run."""
    return KINDS.get(job.kind) or JobKind(job.kind, job.kind, "", may_see=lambda *_: False)
