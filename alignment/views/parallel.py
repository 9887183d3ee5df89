"""A corpus, side by side."""

from collections.abc import Sequence

import polars as pl
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from corpora import languages
from corpora.index import rows
from corpora.index.paging import Rows, containing
from corpora.index.snapshot import Snapshot, Table
from corpora.store.pairs import PairId
from corpora.views import frame
from language import codes

PAGE = 50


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
    found = Rows(tables, containing(query) if query else None, beside=langs[2:])
    held = sorted({*snapshot.counts.sentences, *langs}, key=codes.name)
    context = {
        "page": Paginator(found, PAGE).get_page(request.GET.get("page")),
        "langs": langs,
        "held": held,
        "swapped": ",".join([*langs[1::-1], *langs[2:]]),
        "q": query,
        "total": found.starts[-1],
    }
    return frame.show(request, version, "alignment/parallel.html", context)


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
        condition = rows.holding(pair)
    elif document := request.GET.get("document"):
        condition = pl.col("document") == document
    else:
        return None
    places = Rows(tables, condition).places
    return places[0] + 1 if len(places) else None


def _go_to(request: HttpRequest, langs: Sequence[str], position: int) -> HttpResponse:
    query = request.GET.copy()
    for name in ("at", "pair", "document", "q"):
        query.pop(name, None)
    query["langs"] = ",".join(langs)
    query["page"] = str((position - 1) // PAGE + 1)
    return redirect(f"{request.path}?{query.urlencode(safe=',')}#p{position}")
