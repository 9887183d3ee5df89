"""Browsing one dictionary."""

from typing import Any
from uuid import UUID

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from accounts.viewer import viewer_of
from annotation import dictionaries
from annotation.engine.folder import Folder
from annotation.sources import OfCorpus
from annotation.views.overview import show
from corpora import versions
from corpora.models import Role

PAGE = 50


@require_safe
def browse(request: HttpRequest, id: UUID) -> HttpResponse:
    dictionary, source = dictionaries.load(viewer_of(request), id)
    backward = request.GET.get("backward") == "1"
    context: dict[str, Any] = {
        "dictionary": dictionary,
        "backward": backward,
        "langs": dictionary.folder.direction(backward),
        "q": request.GET.get("q", ""),
        "word": request.GET.get("word", ""),
    }
    if dictionary.ready and context["word"]:
        context["entries"] = dictionary.folder.look_up(context["word"], backward)
    elif dictionary.ready:
        context |= _listing(dictionary.folder, context["q"], backward, request.GET.get("page"))
    if isinstance(source, OfCorpus):
        # The frame around a dictionary is that of the corpus as it is now.
        source = OfCorpus(versions.newest(source.resource))
    return show(request, source, "dictionary", context)


def _listing(folder: Folder, start: str, backward: bool, number: str | None) -> dict[str, Any]:
    count, _ = folder.search(start, backward, range(0))
    page = Paginator(range(count), PAGE).get_page(number)
    wanted = range((page.number - 1) * PAGE, page.number * PAGE)
    return {"page": page, "entries": folder.search(start, backward, wanted)[1]}


@require_http_methods(["GET", "HEAD", "POST"])
def delete(request: HttpRequest, id: UUID) -> HttpResponse:
    dictionary, source = dictionaries.load(viewer_of(request), id, Role.EDITOR)
    if request.method == "POST":
        dictionaries.remove(dictionary)
        return redirect(source.resource.url(f"{source.resource.kind}-annotation"))
    context = {
        "question": f"Delete the dictionary of {dictionary}?",
        "consequence": f"The text of {source.resource} stays, and you can train another on it.",
        "action": "Delete the dictionary",
        "back": dictionary.get_absolute_url(),
    }
    return render(request, "confirm.html", context)
