from typing import Any

from django.http import HttpRequest
from ninja import Field, Router, Schema, Status

from accounts.paging import Listing
from accounts.viewer import viewer_of
from corpora.history import finding, starting
from corpora.history.api.access import to_change
from corpora.history.api.schemas import Accepted
from corpora.store.replacing import Replacement
from corpora.versions import Version
from jobs.api import Started

router = Router(tags=["editing"])
PREVIEWED = 100


class ReplacementIn(Schema):
    find: str
    replace: str = Field(description=r"With a pattern, `\1`, `$1` or `${name}` is a group.")
    lang: str = Field("", description="Every language, if it is left out.")
    pattern: bool = False
    ignore_case: bool = False

    def within(self, version: Version) -> Replacement:
        lang = self.lang and starting.held_language(version, self.lang)
        replacement = Replacement(**self.dict(exclude={"lang"}), lang=lang)
        replacement.check()
        return replacement


class Replaced(Schema):
    id: str
    lang: str
    before: str
    after: str = Field(description="If this is empty, the sentence is left as it is.")


class RelabellingIn(Schema):
    old: str
    new: str
    swap: bool = Field(False, description="Also label the text in `new` as `old`.")
    document: str = Field("", description="Every document, if it is left out.")


@router.post("/{owner}/{name}/replacements/preview", response=Listing[Replaced])
def preview_replacement(
    request: HttpRequest, owner: str, name: str, body: ReplacementIn, commit: str = ""
) -> dict[str, Any]:
    """How many sentences match, and the first hundred."""
    version = to_change(request, owner, name, commit)
    count, items = finding.preview(version.snapshot, body.within(version), PREVIEWED)
    return {"count": count, "items": items}


@router.post("/{owner}/{name}/replacements", response={202: Started})
def replace(
    request: HttpRequest, owner: str, name: str, body: ReplacementIn, commit: str = ""
) -> Accepted:
    version = to_change(request, owner, name, commit)
    job = starting.replace_text(viewer_of(request), version, body.within(version))
    return Status(202, {"job": job.pk})


@router.post("/{owner}/{name}/relabellings", response={202: Started})
def relabel(
    request: HttpRequest, owner: str, name: str, body: RelabellingIn, commit: str = ""
) -> Accepted:
    """Correct a language code."""
    version = to_change(request, owner, name, commit)
    return Status(202, {"job": starting.relabel(viewer_of(request), version, **body.dict()).pk})


@router.delete("/{owner}/{name}/documents/{id}", response={202: Started})
def remove_document(
    request: HttpRequest, owner: str, name: str, id: str, commit: str = ""
) -> Accepted:
    version = to_change(request, owner, name, commit)
    return Status(202, {"job": starting.remove_document(viewer_of(request), version, id).pk})


@router.delete("/{owner}/{name}/uploads/{int:number}", response={202: Started})
def remove_upload(
    request: HttpRequest, owner: str, name: str, number: int, commit: str = ""
) -> Accepted:
    """Remove an upload's documents, originals and log."""
    version = to_change(request, owner, name, commit)
    return Status(202, {"job": starting.remove_upload(viewer_of(request), version, number).pk})
