"""The link editor. Its script asks for the same answers, but without the page around them."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from accounts.viewer import viewer_of
from alignment.editor import charts, keeping, links, starting
from alignment.editor.actions import ACTIONS, Action
from alignment.editor.sheet import Conflict, Spot
from alignment.editor.views.finding import JUMPS, PAGE, Place, Unpaired
from corpora import versions
from corpora.views import frame
from jobs.access import job_to_see
from jobs.models import State
from language.errors import BadInput

# Rows of the neighbouring pages that show, so that one sees what a link would be merged with.
OVERLAP = 2


@never_cache
@require_http_methods(["GET", "POST"])
def editor(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    version = frame.load(request, owner, name)
    if request.method == "POST":
        versions.branch_to_change(viewer_of(request), version)
    elif not request.GET.get("document") and not request.GET.get("pair"):
        return redirect(version.corpus.url("corpus-alignments") + version.query)
    try:
        place = Place.of(request, version)
    except Unpaired:
        messages.info(request, "That document has no translation yet, and so no links.")
        return redirect(version.corpus.url("corpus-alignments") + version.query)
    if request.method == "POST":
        return _act(request, place)
    if (jump := request.GET.get("jump")) in JUMPS:
        if found := place.jump(jump):
            return _go(request, found)
        way = "further" if JUMPS[jump][2] > 0 else "earlier"
        return _go(request, place, f"There is no {way} {JUMPS[jump][1]}.")
    if "job" in request.GET:
        job = job_to_see(viewer_of(request), request.GET["job"])
        if job.active:
            return _show(request, place, {"job": job})
        if job.state == State.FAILED:
            return _show(request, place, {"problem": job.message})
        return _go(request, place, job.message or "Cancelled.")
    return _show(request, place, {})


def _act(request: HttpRequest, place: Place) -> HttpResponse:
    editing = place.editing
    name, base, at, text = (request.POST.get(key, "") for key in ("action", "base", "at", "text"))
    spot = place.spot
    try:
        if name == "undo":
            saved = editing.undo()
        elif name == "realign":
            job = starting.realign(editing, base, at, ",".join(place.langs))
            return redirect(place.url(at=at, job=str(job.pk)) + "#here")
        elif name in ACTIONS:
            spot = place.sheet.spot(at)
            saved = editing.perform(Action(name, spot, text), base)
        else:
            raise BadInput("choose an action")
    except BadInput as error:
        newest = versions.at(editing.viewer, editing.version.corpus, editing.version.asked)
        context = {"problem": str(error), "typed": text if name == "correct" else ""}
        status = 409 if isinstance(error, Conflict) else 422
        return _show(request, place.at(newest, spot), context, status)
    return _go(request, place.at(saved.version, saved.spot), f"Saved: {saved.summary}.")


def _go(request: HttpRequest, place: Place, said: str = "") -> HttpResponse:
    if _by_script(request):
        return _show(request, place, {"said": said})
    if said:
        messages.info(request, said)
    return redirect(f"{place.here}#here")


def _show(
    request: HttpRequest, place: Place, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    sheet, editing = place.sheet, place.editing
    row = sheet.row_of(place.spot)
    page = Paginator(range(len(sheet.rows)), PAGE).page(row // PAGE + 1)
    shown = range(max(page[0] - OVERLAP, 0), min(page[-1] + 1 + OVERLAP, len(sheet.rows)))
    version = editing.version
    context |= {
        "place": place,
        "address": place.url(),
        "corpus": version.corpus,
        "version": version,
        "title": keeping.title(sheet.part),
        "changeable": versions.may_change(editing.viewer, version) and "job" not in context,
        "at": sheet.written(place.spot),
        "words": sheet.texts[place.spot.side].sentences[place.spot.id],
        "page": page,
        "pages": page.paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1),
        "rows": [
            _row(place, n) | {"here": n == row, "beyond": n // PAGE != row // PAGE} for n in shown
        ],
        "bands": charts.bands(sheet.rows),
        "doubtful": sum(map(links.doubtful, sheet.rows)),
        "confirmed": sum(map(links.confirmed, sheet.rows)),
    }
    if _by_script(request):
        return render(request, "alignment/editor/sheet.html", context, status=status)
    return frame.show(request, version, "alignment/editor/editor.html", context, status)


def _row(place: Place, number: int) -> dict[str, Any]:
    sheet = place.sheet
    link = sheet.rows[number]
    sides = [sheet.langs.index(lang) for lang in place.langs]
    cells = [
        (
            sheet.langs[side],
            [
                (sheet.written(Spot(side, key)), sheet.texts[side].sentences[key])
                for key in links.ids(link, side)
            ],
        )
        for side in sides
    ]
    certainty = links.certainty(link)
    return {
        "number": number + 1,
        "cells": cells,
        "kind": "-".join(str(len(links.ids(link, side))) for side in sides),
        "percent": None if certainty is None else round(100 * certainty),
        "confirmed": links.confirmed(link),
        "doubtful": links.doubtful(link),
    }


def _by_script(request: HttpRequest) -> bool:
    return "X-Sheet" in request.headers
