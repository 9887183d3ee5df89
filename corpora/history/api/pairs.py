from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from django.http import HttpRequest
from ninja import Field, Router, Schema
from ninja.errors import HttpError

from accounts.viewer import viewer_of
from corpora import versions
from corpora.history import editing, locating
from corpora.history.api.access import to_change
from corpora.history.api.schemas import Committed
from corpora.index.paging import Row
from corpora.schemas import PairOut, checked
from corpora.store import edits
from corpora.versions import Version
from language.errors import BadInput

router = Router(tags=["editing"])


def _label(name: str) -> str:
    if name not in edits.LABELS:
        raise BadInput(f"must be one of {', '.join(edits.LABELS)}")
    return name


Segment = Annotated[str, checked(editing.checked_text)]


class PairChange(Schema):
    base: str = Field(description="The commit that was read.")
    source: Segment | None = None
    target: Segment | None = None
    approved: bool | None = None
    banned: bool | None = None
    rating: int | None = Field(None, ge=1, le=5, description="Null clears it.")
    label: Annotated[str, checked(_label)] | None = Field(
        None, description=f"{', '.join(edits.LABELS)}. Null clears it."
    )


class MarkedPair(PairOut):
    commit: str
    approved: bool
    banned: bool
    rating: int | None
    label: str | None


@contextmanager
def _explained() -> Iterator[None]:
    """Whoever gets this far may read the corpus, so a 404 can name its cause."""
    try:
        yield
    except editing.NoSuchPair as error:
        raise HttpError(404, str(error)) from None
    except editing.PairChanged as error:
        raise HttpError(409, str(error)) from None


@router.get("/{owner}/{name}/pairs/{id}", response=MarkedPair)
def get_pair(request: HttpRequest, owner: str, name: str, id: str, commit: str = "") -> Row:
    """One pair with its marks, and the commit to give as `base`."""
    version = versions.load(viewer_of(request), owner, name, commit)
    with _explained():
        if (row := locating.row_of(version, editing.parse_id(id))) is None:
            raise editing.NoSuchPair(id)
    return row | {"commit": version.commit}


@router.patch("/{owner}/{name}/pairs/{id}", response=Committed)
def change_pair(
    request: HttpRequest, owner: str, name: str, id: str, body: PairChange, commit: str = ""
) -> Version:
    """Correct or mark a pair. 409 only if its text has changed since `base`, or it is gone."""
    viewer, version = viewer_of(request), to_change(request, owner, name, commit)
    values = {
        field: value
        for field, value in body.dict(exclude_unset=True, exclude={"base"}).items()
        if value is not None or field in ("rating", "label")
    }
    if not values:
        raise BadInput(f"nothing to change: give source, target or {', '.join(edits.MARKS)}")
    base = editing.base_of(viewer, version, body.base)
    with _explained():
        return editing.change(viewer, version, editing.parse_id(id), base, values)


@router.delete("/{owner}/{name}/pairs/{id}", response=Committed)
def remove_pair(
    request: HttpRequest, owner: str, name: str, id: str, base: str, commit: str = ""
) -> Version:
    """Remove a translation, and its source too unless that has other translations."""
    viewer, version = viewer_of(request), to_change(request, owner, name, commit)
    read = editing.base_of(viewer, version, base)
    with _explained():
        return editing.remove(viewer, version, editing.parse_id(id), read)
