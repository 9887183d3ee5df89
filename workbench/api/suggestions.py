from typing import Any, Literal

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema

from accounts.api import signed_in
from accounts.paging import Listing, Window
from accounts.viewer import viewer_of
from language import codes
from language.errors import BadInput
from workbench import memories
from workbench.engines import registry
from workbench.memories import Match, Memories

router = Router(tags=["workbench"])


class Asked(Schema):
    q: str = Field(min_length=1, max_length=memories.LONGEST, description="The source text.")
    langs: str = Field(description="The source and the target language, as in `en,de`.")
    corpus: list[str] = Field([], description="`owner/name`. May be given several times.")
    selection: list[str] = []
    min_score: int = Field(60, ge=40, le=100)
    limit: int = Field(5, ge=1, le=50)


class Difference(Schema):
    kind: Literal["same", "removed", "added"]
    text: str


class MatchOut(Schema):
    score: int = Field(description="Up to 100, which only the very same text has.")
    source: str
    target: str
    origin: str
    corpus: str | None
    selection: str | None
    pair: str
    differences: list[Difference] = Field(description="What turns `source` into `q`.")

    @staticmethod
    def resolve_corpus(match: Match) -> str | None:
        return None if match.memory.version else str(match.memory.resource)

    @staticmethod
    def resolve_selection(match: Match) -> str | None:
        return str(match.memory.resource) if match.memory.version else None


class EngineOut(Schema):
    name: str
    outside: bool


def two_languages(langs: str) -> tuple[str, str]:
    match codes.parse_list(langs):
        case source, target:
            return source, target
    raise BadInput("langs takes a source and a target language, as in en,de")


@router.get("/suggestions", response=Listing[MatchOut])
def suggest(request: HttpRequest, asked: Query[Asked]) -> dict[str, Any]:
    """Fuzzy matches from corpora and selections, the best first."""
    viewer = viewer_of(request)
    if not (resources := memories.named(viewer, asked.corpus, asked.selection)):
        raise BadInput("name at least one corpus or selection to search")
    opened = Memories(viewer, resources, *two_languages(asked.langs))
    found = opened.matches(asked.q, asked.limit, asked.min_score)
    return {"count": len(found), "items": found}


@router.get("/engines", response=Listing[EngineOut])
def list_engines(request: HttpRequest, window: Query[Window], langs: str = "") -> dict[str, Any]:
    """The operator's MT engines, or those of them that translate `langs`."""
    signed_in(request)
    found = registry.offering(*two_languages(langs)) if langs else registry.configured().values()
    return window.of(list(found))
