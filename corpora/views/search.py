from dataclasses import replace
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from accounts.viewer import Viewer, viewer_of
from corpora import catalogue, facets
from corpora.concordance import searching
from corpora.forms import sentence
from language import codes
from language.errors import BadInput

PAGE = 50
MOST_CORPORA = 100


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    viewer = viewer_of(request)
    texts = {name: request.GET.get(name, "") for name in ("q", "lang", "to", "corpus")}
    asked = searching.Search(pattern=request.GET.get("pattern") in ("1", "true", "on"), **texts)
    chosen = replace(asked, lang=codes.parse(asked.lang) or "", to=codes.parse(asked.to) or "")
    held = facets.languages(catalogue.matching(viewer, catalogue.Filters()))
    context: dict[str, Any] = {
        "asked": chosen,
        "languages": sorted({*held, chosen.lang, chosen.to} - {""}, key=codes.name),
    }
    if asked.q.strip():
        try:
            context |= _results(viewer, asked, request.GET.get("page", ""))
        except BadInput as error:
            context["error"] = sentence(error)
    return render(
        request, "corpora/search.html", context, status=400 if "error" in context else 200
    )


def _results(viewer: Viewer, asked: searching.Search, typed: str) -> dict[str, Any]:
    number = max(int(typed), 1) if typed.isdecimal() and len(typed) < 10 else 1
    result = searching.find(viewer, asked, range((number - 1) * PAGE, number * PAGE))
    page = Paginator(range(result.count), PAGE).get_page(number)
    if page.number != number and result.count:
        result = searching.find(viewer, asked, range(page.start_index() - 1, page.end_index()))
    return {"result": result, "page": page, "counts": result.counts[:MOST_CORPORA]}
