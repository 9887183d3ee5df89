"""A corpus as it is at one commit, and which commits a person may ask for."""

import re
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import urlencode

from django.core.exceptions import PermissionDenied
from django.http import Http404

from accounts.models import User
from accounts.viewer import Viewer
from corpora import permissions
from corpora.index.snapshot import Snapshot
from corpora.models import Corpus, Role
from corpora.store.repository import MAIN, Repository

# The value of `commit` that asks for one's own version.
MINE = "mine"
COMMIT_ID = re.compile("[0-9a-f]{40}")


@dataclass
class Version:
    corpus: Corpus
    # None while the corpus has no commit.
    commit: str | None
    # Set if this is the newest state of a branch, which is the only kind that can be changed.
    branch: str | None = None
    # What to pass as `commit` to get this version again; empty for the newest shared one.
    asked: str = ""

    @cached_property
    def snapshot(self) -> Snapshot:
        return Snapshot(self.corpus.repository_path, self.corpus.index_path, self.commit)

    @property
    def query(self) -> str:
        """The end of a page's address that keeps to this version."""
        return f"?{urlencode({'commit': self.asked})}" if self.asked else ""

    @property
    def own(self) -> bool:
        return self.asked == MINE


def own_branch(user: User) -> str:
    return f"person-{user.pk}"


def newest(corpus: Corpus) -> Version:
    with corpus.repository() as repository:
        return Version(corpus, repository.head(), MAIN)


def at(viewer: Viewer, corpus: Corpus, asked: str | None = None) -> Version:
    """The newest version, one's own (`mine`), a release by name, or a commit by its id.

    A commit that is only in somebody else's own version is not found. This does not check that
    the viewer may read the corpus: `load` does both.
    """
    if not asked:
        return newest(corpus)
    with corpus.repository() as repository:
        if asked == MINE:
            if (branch := _own(viewer, corpus)) and (commit := repository.head(branch)):
                return Version(corpus, commit, branch, asked)
        elif COMMIT_ID.fullmatch(asked):
            if _reaches(repository, MAIN, asked) or (
                (branch := _own(viewer, corpus)) and _reaches(repository, branch, asked)
            ):
                return Version(corpus, asked, None, asked)
        elif commit := repository.tags().get(asked):
            return Version(corpus, commit, None, asked)
    raise Http404(f"{corpus} has no version “{asked[:40]}”.")


def load(
    viewer: Viewer, owner: str, name: str, asked: str | None = None, needed: Role = Role.VISITOR
) -> Version:
    return at(viewer, permissions.load(viewer, Corpus, owner, name, needed), asked)


def may_read(viewer: Viewer, corpus: Corpus, commit: str, needed: Role = Role.VISITOR) -> bool:
    """For whatever is derived from a commit: may the viewer read that source now?"""
    if permissions.role(viewer, corpus) < needed:
        return False
    try:
        at(viewer, corpus, commit)
    except Http404:
        return False
    return True


def may_change(viewer: Viewer, version: Version) -> bool:
    """Editors change the shared version, and anybody their own. The past stays as it is."""
    if version.branch == MAIN:
        return permissions.role(viewer, version.corpus) >= Role.EDITOR
    return version.branch is not None and version.branch == _own(viewer, version.corpus)


def branch_to_change(viewer: Viewer, version: Version) -> str:
    if version.branch == MAIN:
        permissions.require(viewer, version.corpus, Role.EDITOR)
    if version.branch is None or not may_change(viewer, version):
        raise PermissionDenied("Only the newest shared version, or your own, can be changed.")
    return version.branch


def _own(viewer: Viewer, corpus: Corpus) -> str | None:
    allowed = viewer.user and permissions.may_keep_version(viewer, corpus)
    return own_branch(viewer.user) if viewer.user and allowed else None


def _reaches(repository: Repository, branch: str, commit: str) -> bool:
    head = repository.head(branch)
    return head is not None and commit in repository.ancestors(head)
