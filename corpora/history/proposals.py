"""Proposals are seen by their author and the managers, while the author may keep a version."""

from django.core.exceptions import PermissionDenied
from django.db.models import Max
from django.http import Http404

from accounts.viewer import Viewer
from corpora import permissions
from corpora.history import own
from corpora.history.models import Proposal
from corpora.models import Corpus, Role
from language.errors import BadInput
from language.text import clean


class Outdated(BadInput):
    """The proposal is no longer what the person has seen."""


def visible(viewer: Viewer, corpus: Corpus, **conditions: object) -> list[Proposal]:
    found = corpus.merge_proposals.filter(**conditions).select_related("author", "closer")
    if permissions.role(viewer, corpus) < Role.MANAGER:
        found = found.filter(author=viewer.user) if viewer.user else found.none()
    authors = {proposal.author for proposal in found}
    allowed = {user for user in authors if permissions.may_keep_version(Viewer(user), corpus)}
    return [one for one in found if one.author in allowed or one.state == one.State.MERGED]


def load(viewer: Viewer, corpus: Corpus, number: int) -> Proposal:
    if not (found := visible(viewer, corpus, number=number)):
        raise Http404
    return found[0]


def make(viewer: Viewer, corpus: Corpus, title: str, description: str) -> Proposal:
    author = own.keeper(viewer, corpus)
    if not (title := clean(title)):
        raise BadInput("the title is empty")
    with corpus.repository() as repository, repository.lock():
        if not ((standing := own.standing(corpus, author)) and standing.changed):
            raise BadInput("there is nothing to propose: change something in your own version")
        made = corpus.merge_proposals
        if made.filter(author=author, state=Proposal.State.OPEN).exists():
            raise Outdated("you have an open proposal already, and it follows your version")
        number = (made.aggregate(last=Max("number"))["last"] or 0) + 1
        return made.create(number=number, author=author, title=title, description=description)


def check_reviewed(proposal: Proposal, commit: str) -> None:
    """Only what the manager has seen is merged."""
    proposal.refresh_from_db(fields=["state"])
    if not proposal.is_open:
        raise Outdated(f"the proposal is {proposal.state} already")
    standing = own.standing(proposal.corpus, proposal.author)
    if standing is None or standing.commit != commit:
        raise Outdated(f"{proposal.author} has changed the proposal since; review it again")


def decline(viewer: Viewer, proposal: Proposal, reply: str) -> None:
    permissions.require(viewer, proposal.corpus, Role.MANAGER)
    _close(viewer, proposal, Proposal.State.DECLINED, reply)


def withdraw(viewer: Viewer, proposal: Proposal) -> None:
    if viewer.user != proposal.author:
        raise PermissionDenied("Only its author can withdraw a proposal.")
    _close(viewer, proposal, Proposal.State.WITHDRAWN, "")


def _close(viewer: Viewer, proposal: Proposal, state: Proposal.State, reply: str) -> None:
    assert viewer.user
    with proposal.corpus.repository() as repository, repository.lock():
        closed = proposal.close(state, viewer.user, reply=reply)
    proposal.refresh_from_db()
    if not closed:
        raise Outdated(f"the proposal is {proposal.state} already")
