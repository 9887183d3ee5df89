"""The API's lists: `offset` and `limit` in, `{"count", "items"}` out.

@router.get("", response=Listing[CorpusOut])
def corpora(request: HttpRequest, window: Query[Window]) -> dict[str, Any]:
    return window.of(Corpus.objects.all())
"""

from collections.abc import Sequence
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from ninja import Field, Schema

Item = TypeVar("Item")


class Listing(Schema, Generic[Item]):
    count: int
    items: list[Item]


class Window(Schema):
    offset: int = Field(0, ge=0, le=2**31 - 1)
    limit: int = Field(100, ge=0, le=10_000)

    def of(self, rows: "QuerySet[Any] | Sequence[Any]") -> dict[str, Any]:
        count = len(rows) if isinstance(rows, Sequence) else rows.count()
        return {"count": count, "items": list(rows[self.offset : self.offset + self.limit])}
