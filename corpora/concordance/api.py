from typing import Any

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema

from accounts.paging import Window
from accounts.viewer import viewer_of
from corpora.concordance import searching

router = Router(tags=["search"])


class Asked(Window):
    q: str = Field(description="A phrase, in any case.")
    pattern: bool = Field(False, description="Read `q` as a regular expression.")
    lang: str = Field("", description="Search only the text in this language.")
    to: str = Field("", description="Only pairs whose other side is in this language.")
    corpus: str = Field("", description="Only this `owner/name`.")
    limit: int = Field(100, ge=0, le=1000)


class HitOut(Schema):
    corpus: str
    id: str
    source_lang: str
    target_lang: str
    source: str = Field(description="A side that matched.")
    target: str
    source_spans: list[tuple[int, int]] = Field(description="Start and end, in characters.")
    target_spans: list[tuple[int, int]]
    url: str = Field(description="The path of the pair in its context.")

    @staticmethod
    def resolve_corpus(hit: searching.Hit) -> str:
        return str(hit.corpus)


class Found(Schema):
    count: int
    items: list[HitOut]
    corpora: dict[str, int] = Field(description="The number of hits in each corpus that has any.")
    complete: bool = Field(description="False if time ran out before all text was searched.")


@router.get("", response=Found)
def search(request: HttpRequest, asked: Query[Asked]) -> dict[str, Any]:
    """Search the sentences of every corpus that you may read."""
    result = searching.find(
        viewer_of(request),
        searching.Search(**asked.dict(exclude={"offset", "limit"})),
        range(asked.offset, asked.offset + asked.limit),
    )
    return {
        "count": result.count,
        "items": result.hits,
        "corpora": {str(corpus): count for corpus, count in result.counts},
        "complete": result.stopped_in is None,
    }
