from typing import Any

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema, Status
from ninja.errors import HttpError

from accounts.paging import Listing, Window
from accounts.viewer import viewer_of
from corpora import versions
from corpora.history import comparing, releases, starting
from corpora.history.api.access import to_change, to_write_in
from corpora.history.api.schemas import Accepted, ChangesOut, CommitOut, changes_of
from corpora.history.releases import Release
from jobs.api import Started

router = Router(tags=["history"])


class ReleaseOut(Schema):
    name: str
    commit: str = Field(validation_alias="revision.id")


class NewRelease(Schema):
    name: str
    commit: str = Field("", description="The newest state, if it is left out.")


@router.get("/{owner}/{name}/commits", response=Listing[CommitOut])
def list_commits(
    request: HttpRequest, owner: str, name: str, window: Query[Window], commit: str = ""
) -> dict[str, Any]:
    """The states that led to `commit`, newest first. A merge is one step."""
    version = versions.load(viewer_of(request), owner, name, commit)
    with version.corpus.repository() as repository:
        return window.of(list(repository.history(version.commit)))


@router.get("/{owner}/{name}/commits/{id}/changes", response=ChangesOut)
def list_changes(
    request: HttpRequest, owner: str, name: str, id: str, start: str = ""
) -> dict[str, object]:
    version = versions.load(viewer_of(request), owner, name, id)
    assert version.commit
    with version.corpus.repository() as repository:
        before = next(iter(repository.revision(version.commit).parents), None)
    return changes_of(comparing.compare(version.corpus, before, version.commit, start))


@router.post("/{owner}/{name}/commits/{id}/restore", response={202: Started})
def restore(request: HttpRequest, owner: str, name: str, id: str, commit: str = "") -> Accepted:
    """Make a new commit that holds what the commit or release `id` held."""
    viewer, version = viewer_of(request), to_change(request, owner, name, commit)
    job = starting.restore(viewer, version, versions.at(viewer, version.corpus, id))
    return Status(202, {"job": job.pk})


@router.get("/{owner}/{name}/releases", response=Listing[ReleaseOut])
def list_releases(
    request: HttpRequest, owner: str, name: str, window: Query[Window]
) -> dict[str, Any]:
    return window.of(releases.of(versions.load(viewer_of(request), owner, name).corpus))


@router.post("/{owner}/{name}/releases", response={201: ReleaseOut})
def create_release(
    request: HttpRequest, owner: str, name: str, body: NewRelease
) -> Status[Release]:
    """A release's name serves as `commit` wherever text is read or exported."""
    corpus = to_write_in(request, owner, name)
    try:
        return Status(201, releases.create(viewer_of(request), corpus, body.name, body.commit))
    except releases.NameTaken as error:
        raise HttpError(409, str(error)) from None


@router.delete("/{owner}/{name}/releases/{release}", response={204: None})
def delete_release(request: HttpRequest, owner: str, name: str, release: str) -> Status[None]:
    releases.delete(viewer_of(request), to_write_in(request, owner, name), release)
    return Status(204, None)
