"""My version: what it changes, and starting, updating, proposing and discarding it."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.text import capfirst
from django.views.decorators.http import require_http_methods, require_POST

from accounts.viewer import viewer_of
from corpora import permissions, versions
from corpora.history import comparing, own, proposals, starting
from corpora.history.forms import ProposalForm
from corpora.history.views.guards import confirm
from corpora.models import Corpus
from corpora.views import frame
from language.errors import BadInput


@require_http_methods(["GET", "POST"])
def overview(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    """A POST proposes the changes."""
    viewer, corpus = viewer_of(request), _corpus(request, owner, name)
    user = own.keeper(viewer, corpus)
    form = ProposalForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            return redirect(proposals.make(viewer, corpus, **form.cleaned_data))
        except BadInput as error:
            form.add_error(None, capfirst(f"{error}."))
    if (standing := own.standing(corpus, user)) is None:
        return frame.show(request, versions.newest(corpus), "history/start.html", {})
    start = request.GET.get("start", "")
    context = {
        "standing": standing,
        "comparison": comparing.compare(corpus, standing.base, standing.commit, start),
        "proposal": corpus.merge_proposals.filter(author=user).first(),
        "form": form,
        "linked": True,
        "readable_at": versions.MINE,
    }
    version = versions.at(viewer, corpus, versions.MINE)
    return frame.show(request, version, "history/mine.html", context)


@require_POST
def start(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    corpus = _corpus(request, owner, name)
    own.start(viewer_of(request), corpus)
    return redirect(f"{corpus.url('corpus-read')}?commit={versions.MINE}")


@require_POST
def update(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    return redirect(starting.update(viewer_of(request), _corpus(request, owner, name)))


@require_http_methods(["GET", "POST"])
def discard(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    viewer, corpus = viewer_of(request), _corpus(request, owner, name)
    own.keeper(viewer, corpus)
    back = corpus.url("own-version")
    if request.method == "POST":
        own.discard(viewer, corpus)
        return redirect(back)
    consequence = "Changes that were not merged are lost for good, and a proposal is withdrawn."
    return confirm(request, "Discard your version?", consequence, "Discard", back)


def _corpus(request: HttpRequest, owner: str, name: str) -> Corpus:
    return permissions.load(viewer_of(request), Corpus, owner, name)
