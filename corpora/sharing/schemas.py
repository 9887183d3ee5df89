from datetime import datetime
from typing import Annotated, Literal

from ninja import Field, Schema
from pydantic import StringConstraints

from corpora.models import Event, Grant, Role, ShareLink
from corpora.schemas import checked
from corpora.sharing import links
from language.text import clean


class NewGrant(Schema):
    role: Literal["reader", "post-editor", "editor", "manager"] = Field(
        description="`post-editor` is for corpora only."
    )


class GrantOut(Schema):
    name: str
    kind: Literal["person", "team"]
    role: str = Field(validation_alias="word")

    @staticmethod
    def resolve_name(grant: Grant) -> str:
        return str(grant.holder)

    @staticmethod
    def resolve_kind(grant: Grant) -> str:
        return "person" if grant.user else "team"


class NewLink(Schema):
    label: Annotated[str, StringConstraints(max_length=100), checked(clean, required=False)] = ""
    download: bool = Field(False, description="Whether it also allows downloads.")
    days: int = Field(links.USUAL_DAYS, ge=1, le=links.MOST_DAYS)


class LinkOut(Schema):
    id: int
    label: str
    download: bool
    creator: str = Field(validation_alias="creator.username")
    expires: datetime

    @staticmethod
    def resolve_download(link: ShareLink) -> bool:
        return link.role >= Role.READER


class IssuedLink(Schema):
    id: int
    url: str = Field(description="Given only this once.")
    expires: datetime


class Offer(Schema):
    to: str = Field(description="The person who is to own it.")


class Accepted(Schema):
    id: str = Field(description="The new `owner/name`.")


class EventOut(Schema):
    time: datetime
    user: str | None
    link: str = Field(description="The label of the link that gave access, if one did.")
    action: Event.Action
    detail: str

    @staticmethod
    def resolve_user(event: Event) -> str | None:
        return event.user.username if event.user else None
