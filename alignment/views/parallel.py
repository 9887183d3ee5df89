"""A corpus, side by side."""

from collections.abc import Sequence

import polars as pl
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from accounts.viewer import viewer_of
from corpora import languages, versions
from corpora.history import locating
from corpora.index import rows
from corpora.index.paging import Rows, containing
from corpora.index.snapshot import Snapshot, Table
from corpora.store.edits import LABELS
from corpora.store.pairs import PairId
from corpora.views import frame
from language import codes
from language.errors import BadInput

PAGE = 50
# What `mark` may ask for: its name on the page, and the rows that it keeps.
MARKS = {
    "approved": ("Approved", pl.col("approved")),
    "unapproved": ("Not approved", ~pl.col("approved")),
    "banned": ("Banned", pl.col("banned")),
    "good": ("Rated 4 or 5", pl.col("rating") >= 4),
    "poor": ("Rated 1 to 3", pl.col("rating") <= 3),
    **{label: (name, pl.col("label") == label) for label, name in LABELS.items()},
}


@require_safe
def read(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    version = frame.load(request, owner, name)
    snapshot = version.snapshot
    pair = PairId.parse(request.GET.get("pair", ""))
    langs = _languages(request, snapshot, pair)
    tables = snapshot.tables(langs[:2])
    if position := _destination(request, tables, pair):
        return _go_to(request, langs, position)

    query = request.GET.get("q", "").strip()
    mark = request.GET.get("mark", "") if len(langs) > 1 else ""
    found = Rows(tables, _condition(query, mark), beside=langs[2:])
    held = sorted({*snapshot.counts.sentences, *langs}, key=codes.name)
    context = {
        "page": Paginator(found, PAGE).get_page(request.GET.get("page")),
        "langs": langs,
        "held": held,
        "swapped": ",".join([*langs[1::-1], *langs[2:]]),
        "q": query,
        "mark": mark,
        "marks": {value: name for value, (name, _) in MARKS.items()},
        "changeable": versions.may_change(viewer_of(request), version),
        "total": found.starts[-1],
    }
    # Every link on the page builds on this query, so it states the languages in one plain form.
    request.GET = _query(request, langs, "at", "pair", "document")  # type: ignore[assignment]
    return frame.show(request, version, "alignment/parallel.html", context)


def _condition(query: str, mark: str) -> pl.Expr | None:
    if mark and mark not in MARKS:
        raise BadInput(f"mark must be one of {', '.join(MARKS)}")
    conditions = [containing(query)] if query else []
    if mark:
        conditions.append(MARKS[mark][1])
    return pl.all_horizontal(conditions) if conditions else None


def _languages(request: HttpRequest, snapshot: Snapshot, pair: PairId | None) -> tuple[str, ...]:
    """`langs=en,de,fr`, or the same as separate parameters, which is how the form sends them."""
    asked = ",".join(request.GET.getlist("langs")).split(",")
    if pair and not any(asked):
        asked = [pair.source_lang, pair.target_lang]
    tags = dict.fromkeys(codes.normalise(spelling) for spelling in asked if spelling)
    return tuple(tags) or languages.default(snapshot)


def _destination(request: HttpRequest, tables: Sequence[Table], pair: PairId | None) -> int | None:
    """The position that `at`, `pair` or `document` asks for."""
    if (at := request.GET.get("at", "")).isdecimal() and len(at) < 19:
        return min(max(int(at), 1), len(Rows(tables)))
    if pair:
        exact = locating.place_of(tables, pair, rows.PAIR_ID.eq(str(pair)))
        place = locating.place_of(tables, pair, rows.holding(pair)) if exact is None else exact
        return None if place is None else place + 1
    if document := request.GET.get("document"):
        places = Rows(tables, pl.col("document") == document).places
        return places[0] + 1 if len(places) else None
    return None


def _go_to(request: HttpRequest, langs: Sequence[str], position: int) -> HttpResponse:
    query = _query(request, langs, "at", "pair", "document", "q", "mark")
    query["page"] = str((position - 1) // PAGE + 1)
    return redirect(f"{request.path}?{query.urlencode(safe=',')}#p{position}")


def _query(request: HttpRequest, langs: Sequence[str], *without: str) -> QueryDict:
    query = request.GET.copy()
    for name in without:
        query.pop(name, None)
    query["langs"] = ",".join(langs)
    return query
