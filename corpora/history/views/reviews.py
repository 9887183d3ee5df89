"""Proposals, and the conflicts that a merge in either direction can meet."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.text import capfirst
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.viewer import viewer_of
from corpora import permissions, versions
from corpora.history import comparing, own, proposals, starting
from corpora.history.forms import ReplyForm
from corpora.history.models import Proposal
from corpora.history.views.guards import confirm
from corpora.models import Role
from corpora.store.merge.choices import Side
from corpora.views import frame
from jobs.models import State

SIDES: dict[str, Side] = {"own": "own", "shared": "shared"}


@require_safe
def listing(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    version = frame.load(request, owner, name)
    found = proposals.visible(viewer_of(request), version.corpus)
    found.sort(key=lambda proposal: not proposal.is_open)
    page = Paginator(found, 50).get_page(request.GET.get("page"))
    return frame.show(request, version, "history/proposals.html", {"page": page})


@require_safe
def review(request: HttpRequest, owner: str, name: str, number: int) -> HttpResponse:
    proposal = _proposal(request, owner, name, number)
    corpus = proposal.corpus
    context: dict[str, Any] = {"proposal": proposal}
    if proposal.is_open and (standing := own.standing(corpus, proposal.author)):
        start = request.GET.get("start", "")
        context["standing"] = standing
        # Later pages carry the state that the first one showed, and that is what gets merged.
        context["reviewed"] = request.GET.get("reviewed", standing.commit)
        context["comparison"] = comparing.compare(corpus, standing.base, standing.commit, start)
    return frame.show(request, versions.newest(corpus), "history/proposal.html", context)


@require_POST
def merge(request: HttpRequest, owner: str, name: str, number: int) -> HttpResponse:
    proposal = _proposal(request, owner, name, number)
    try:
        reviewed = request.POST.get("commit", "")
        return redirect(starting.merge(viewer_of(request), proposal, reviewed))
    except proposals.Outdated as error:
        messages.warning(request, f"Not merged: {error}.")
        return redirect(proposal)


@require_http_methods(["GET", "POST"])
def decline(request: HttpRequest, owner: str, name: str, number: int) -> HttpResponse:
    viewer, proposal = viewer_of(request), _proposal(request, owner, name, number)
    permissions.require(viewer, proposal.corpus, Role.MANAGER)
    form = ReplyForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            proposals.decline(viewer, proposal, form.cleaned_data["reply"])
        except proposals.Outdated as error:
            messages.warning(request, capfirst(f"{error}."))
        return redirect(proposal)
    consequence = f"{proposal.author} keeps the changes, sees your answer and can propose again."
    back = proposal.get_absolute_url()
    return confirm(request, f"Decline “{proposal}”?", consequence, "Decline", back, form=form)


@require_POST
def withdraw(request: HttpRequest, owner: str, name: str, number: int) -> HttpResponse:
    proposal = _proposal(request, owner, name, number)
    try:
        proposals.withdraw(viewer_of(request), proposal)
    except proposals.Outdated as error:
        messages.warning(request, capfirst(f"{error}."))
    return redirect(proposal)


@require_http_methods(["GET", "POST"])
def conflicts(request: HttpRequest, owner: str, name: str, id: UUID) -> HttpResponse:
    version = frame.load(request, owner, name)
    job = starting.waiting_merge(viewer_of(request), version.corpus, id)
    if job.state != State.REVIEW:
        return redirect(job)
    shown = job.result["conflicts"]
    if request.method == "POST":
        asked = {conflict["id"]: request.POST.get(conflict["id"]) for conflict in shown}
        chosen = {conflict: SIDES[side] for conflict, side in asked.items() if side in SIDES}
        starting.settle(job, chosen, SIDES.get(request.POST.get("otherwise", "")))
        return redirect(job)
    context = {
        "job": job,
        "conflicts": shown,
        "count": len(job.result["unsettled"]),
        "own_name": "My version" if job.params["operation"] == "update" else "The proposal",
    }
    return frame.show(request, version, "history/conflicts.html", context)


def _proposal(request: HttpRequest, owner: str, name: str, number: int) -> Proposal:
    return proposals.load(viewer_of(request), frame.load(request, owner, name).corpus, number)
