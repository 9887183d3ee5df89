from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from accounts.viewer import viewer_of
from corpora import catalogue
from language import codes


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    asked = {name: request.GET.get(name, "") for name in ("q", "domain", "licence")}
    langs = codes.parse_list(request.GET.get("langs", ""))
    found = catalogue.search(viewer_of(request), langs=langs, **asked)
    page = Paginator(found, 25).get_page(request.GET.get("page"))
    return render(request, "corpora/catalogue.html", {"page": page, **asked})
