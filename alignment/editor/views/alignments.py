"""The alignments of one document, side by side."""

from collections import defaultdict

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.viewer import viewer_of
from alignment.editor import alternatives, keeping, starting, stored
from alignment.editor.charts import Profile
from alignment.editor.forms import AlternativeForm
from alignment.editor.sheet import Sheet
from alignment.editor.views.finding import alignments_url
from corpora import versions
from corpora.versions import Version
from corpora.views import frame


@require_http_methods(["GET", "POST"])
def alignments(request: HttpRequest, owner: str, name: str, document: str) -> HttpResponse:
    viewer, version = viewer_of(request), frame.load(request, owner, name)
    if request.method == "POST":
        versions.branch_to_change(viewer, version)
    lang = _lang(request, version, document)
    profiles: dict[str, Profile] = defaultdict(Profile)
    with version.corpus.repository() as repository:
        for part in keeping.each_part(repository, version.commit, document, lang):
            sheet = Sheet(part, lang)
            profiles[""].add(sheet.rows, sheet.rows)
            for other in alternatives.names(part, lang):
                profiles[other].add(sheet.completed(part.alternatives[lang, other]), sheet.rows)
        log = keeping.log(repository, version.commit, part.key.upload)
    title = keeping.title(part)
    form = AlternativeForm(viewer, request.POST if request.method == "POST" else None)
    if form.is_valid():
        params = {"document": document, "lang": lang, **form.cleaned_data}
        return redirect(starting.start(starting.ALIGN, viewer, version, title, **params))
    context = {
        "document": document,
        "title": title,
        "part": part,
        "lang": lang,
        "profiles": dict(profiles),
        "notes": keeping.notes(log, document, lang),
        "form": form if versions.may_change(viewer, version) else None,
    }
    return frame.show(request, version, "alignment/editor/alignments.html", context)


@require_safe
def compare(request: HttpRequest, owner: str, name: str, document: str, other: str) -> HttpResponse:
    version = frame.load(request, owner, name)
    lang, stretches = _lang(request, version, document), []
    with version.corpus.repository() as repository:
        parts = keeping.having(repository, version.commit, document, lang, other)
    for part in parts:
        sheet = Sheet(part, lang)
        rows = sheet.completed(part.alternatives[lang, other])
        for own, theirs in alternatives.differences(sheet.rows, rows):
            stretches.append(
                (
                    sheet,
                    own.start,
                    sheet.rows[own.start : own.stop],
                    rows[theirs.start : theirs.stop],
                )
            )
    page = Paginator(stretches, 25).get_page(request.GET.get("page"))
    shown = [
        {
            "part": sheet.part.key.number,
            "row": row + 1,
            "sides": [
                (label, [sheet.words(link) for link in links[:50]], len(links[50:]))
                for label, links in zip(("Current", other), sides, strict=True)
            ],
        }
        for sheet, row, *sides in page
    ]
    context = {
        "document": document,
        "title": keeping.title(parts[0]),
        "pivot": parts[0].pivot,
        "lang": lang,
        "other": other,
        "page": page,
        "stretches": shown,
        "changeable": versions.may_change(viewer_of(request), version),
    }
    return frame.show(request, version, "alignment/editor/compare.html", context)


@require_POST
def use(request: HttpRequest, owner: str, name: str, document: str, other: str) -> HttpResponse:
    version = frame.load(request, owner, name)
    lang = _lang(request, version, document)
    former = keeping.make_current(viewer_of(request), version, document, lang, other)
    messages.success(
        request, f"{other} is the current alignment. The one before is kept as {former}."
    )
    return redirect(alignments_url(version, document, lang))


@require_http_methods(["GET", "POST"])
def delete(request: HttpRequest, owner: str, name: str, document: str, other: str) -> HttpResponse:
    version = frame.load(request, owner, name)
    versions.branch_to_change(viewer_of(request), version)
    lang = _lang(request, version, document)
    if request.method == "POST":
        keeping.delete(viewer_of(request), version, document, lang, other)
        messages.success(request, f"Deleted the alignment {other}.")
        return redirect(alignments_url(version, document, lang))
    context = {
        "question": f"Delete the alignment {other}?",
        "consequence": "The current alignment and the sentences stay as they are.",
        "action": "Delete",
        "back": alignments_url(version, document, lang),
    }
    return render(request, "confirm.html", context)


def _lang(request: HttpRequest, version: Version, document: str) -> str:
    """The language asked for, or else the document's first translation."""
    if lang := request.GET.get("lang"):
        return lang
    with version.corpus.repository() as repository:
        for files in stored.document(repository, version.commit, document).values():
            for lang in stored.part(repository, files).links:
                return lang
    raise Http404
