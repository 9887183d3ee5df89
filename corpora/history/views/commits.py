"""The history, one step of it, and what can be done with a past state."""

from itertools import islice

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods, require_safe

from accounts.viewer import viewer_of
from corpora import permissions, versions
from corpora.history import comparing, releases, starting
from corpora.history.views.guards import confirm, to_change
from corpora.models import Role
from corpora.store.repository import Revision
from corpora.versions import Version
from corpora.views import frame
from language.errors import BadInput

PAGE = 50


@require_safe
def history(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    version = frame.load(request, owner, name)
    asked = request.GET.get("page", "")
    page = max(1, int(asked)) if asked.isdecimal() and len(asked) < 9 else 1
    with version.corpus.repository() as repository:
        steps = list(islice(repository.history(version.commit), (page - 1) * PAGE, page * PAGE + 1))
    context = {
        "revisions": steps[:PAGE],
        "releases": releases.of(version.corpus),
        "newer": page - 1,
        "older": page + 1 if len(steps) > PAGE else None,
    }
    return frame.show(request, version, "history/history.html", context)


@require_safe
def commit(request: HttpRequest, owner: str, name: str, id: str) -> HttpResponse:
    version = frame.load(request, owner, name)
    revision = _revision(versions.at(viewer_of(request), version.corpus, id))
    before, start = next(iter(revision.parents), None), request.GET.get("start", "")
    context = {
        "revision": revision,
        "comparison": comparing.compare(version.corpus, before, revision.id, start),
        "releases": [one for one in releases.of(version.corpus) if one.revision.id == revision.id],
        "readable_at": version.asked if revision.id == version.commit else revision.id,
    }
    return frame.show(request, version, "history/commit.html", context | {"linked": True})


@require_http_methods(["GET", "POST"])
def restore(request: HttpRequest, owner: str, name: str, id: str) -> HttpResponse:
    viewer, version = viewer_of(request), to_change(request, owner, name)
    past = versions.at(viewer, version.corpus, id)
    if request.method == "POST":
        return redirect(starting.restore(viewer, version, past))
    revision = _revision(past)
    return confirm(
        request,
        "Restore this state?",
        f"{'Your version' if version.own else version.corpus} will hold exactly what it held on"
        f" {revision.time:%-d %B %Y at %H:%M} UTC, after “{revision.summary}”. Later changes and"
        " uploads are taken back, but stay in the history.",
        "Restore",
        version.corpus.url("history-commit", id) + version.query,
    )


@require_http_methods(["GET", "POST"])
def release(request: HttpRequest, owner: str, name: str, id: str) -> HttpResponse:
    viewer, version = viewer_of(request), frame.load(request, owner, name, Role.EDITOR)
    revision = _revision(versions.at(viewer, version.corpus, id))
    typed, error = request.POST.get("name", ""), None
    if request.method == "POST":
        try:
            made = releases.create(viewer, version.corpus, typed, revision.id)
            messages.success(request, f"Released as {made.name}.")
            return redirect(version.corpus.url("corpus-history"))
        except BadInput as refusal:
            error = refusal
    context = {"revision": revision, "typed": typed, "error": error}
    return frame.show(request, version, "history/release.html", context, 422 if error else 200)


@require_http_methods(["GET", "POST"])
def delete_release(request: HttpRequest, owner: str, name: str, release: str) -> HttpResponse:
    viewer, corpus = viewer_of(request), frame.load(request, owner, name).corpus
    permissions.require(viewer, corpus, Role.MANAGER)
    back = corpus.url("corpus-history")
    if request.method == "POST":
        releases.delete(viewer, corpus, release)
        return redirect(back)
    versions.at(viewer, corpus, release)
    consequence = "Addresses that use this name stop working. The state stays in the history."
    return confirm(request, f"Delete the release {release}?", consequence, "Delete", back)


def _revision(version: Version) -> Revision:
    if version.commit is None:
        raise Http404
    with version.corpus.repository() as repository:
        return repository.revision(version.commit)
