from typing import Any, Literal
from uuid import UUID

from django.http import Http404, HttpRequest
from ninja import Field, Query, Router, Schema, Status
from ninja.errors import HttpError

from accounts.api import signed_in
from accounts.paging import Listing, Window
from accounts.viewer import viewer_of
from alignment.editor import links, starting
from alignment.editor.actions import Action
from alignment.editor.saving import Editing
from alignment.editor.sheet import Conflict, Spot
from corpora import versions
from corpora.store.layout import PartKey
from jobs.api import Started
from language import codes

router = Router(tags=["alignment"])
ROUTE = "/{owner}/{name}/documents/{document}/links"


class Which(Schema):
    lang: str = Field(description="The language that the document's source is linked to.")
    part: int = Field(1, description="A document of over 10,000 links has several.")
    commit: str = Field("", description="`mine` for one's own version.")


class SentenceOut(Schema):
    id: str = Field(description="Its language and its id, as in `de.17`.")
    text: str


class LinkOut(Schema):
    source: list[SentenceOut]
    target: list[SentenceOut]
    certainty: float | None
    confirmed: bool


class LinksOut(Listing[LinkOut]):
    commit: str


class ActionIn(Schema):
    action: Literal[
        "merge", "split", "up", "down", "join", "correct",
        "confirm", "confirm-above", "unconfirm", "realign", "undo",
    ]  # fmt: skip
    sentence: str = Field("", description="As in `de.17`. Every action but `undo` needs one.")
    text: str = Field("", description="For `correct`. A line break splits the sentence.")
    base: str = Field("", description="The commit that was read. Only `undo` needs none.")


class Committed(Schema):
    commit: str


@router.get(ROUTE, response=LinksOut)
def list_links(
    request: HttpRequest,
    owner: str,
    name: str,
    document: str,
    which: Query[Which],
    window: Query[Window],
) -> dict[str, Any]:
    """A document's links in order, null links included."""
    editing = _editing(request, owner, name, document, which)
    sheet = editing.sheet()
    found = window.of(sheet.rows)
    items = [
        {
            field: [
                {"id": sheet.written(Spot(side, key)), "text": sheet.texts[side].sentences[key]}
                for key in links.ids(link, side)
            ]
            for side, field in enumerate(("source", "target"))
        }
        | {"certainty": links.certainty(link), "confirmed": links.confirmed(link)}
        for link in found["items"]
    ]
    return found | {"items": items, "commit": editing.version.commit}


@router.post(ROUTE, response={200: Committed, 202: Started})
def change_links(
    request: HttpRequest, owner: str, name: str, document: str, which: Query[Which], body: ActionIn
) -> Status[dict[str, str | UUID | None]]:
    """One action of the link editor; `realign` is a job. 409 if its links changed since `base`."""
    editing = _editing(request, owner, name, document, which)
    signed_in(request)
    versions.branch_to_change(editing.viewer, editing.version)
    if body.action == "realign":
        return Status(202, {"job": starting.realign(editing, body.base, body.sentence).pk})
    try:
        if body.action == "undo":
            saved = editing.undo()
        else:
            action = Action(body.action, editing.sheet().spot(body.sentence), body.text)
            saved = editing.perform(action, body.base)
    except Conflict as error:
        raise HttpError(409, str(error)) from None
    return Status(200, {"commit": saved.version.commit})


def _editing(request: HttpRequest, owner: str, name: str, document: str, which: Which) -> Editing:
    version = versions.load(viewer_of(request), owner, name, which.commit)
    if not (key := PartKey.parse(document, which.part)):
        raise Http404
    return Editing(viewer_of(request), version, key, codes.normalise(which.lang))
