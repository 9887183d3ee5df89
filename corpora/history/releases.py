"""Names for past states of the shared version. They are Git tags."""

import re
from dataclasses import dataclass

from django.http import Http404

from accounts.viewer import Viewer
from corpora import permissions, versions
from corpora.models import Corpus, Role
from corpora.store.repository import Revision
from language.errors import BadInput


class NameTaken(BadInput):
    pass


@dataclass
class Release:
    name: str
    revision: Revision


def of(corpus: Corpus) -> list[Release]:
    """The newest state first."""
    with corpus.repository() as repository:
        found = [Release(name, repository.revision(id)) for name, id in repository.tags().items()]
    return sorted(found, key=lambda release: (release.revision.time, release.name), reverse=True)


def clean_name(typed: str) -> str:
    name = "-".join(typed.split())
    if not re.fullmatch(r"(?=.{1,60}$)[A-Za-z0-9][\w-]*(\.[\w-]+)*", name, re.ASCII):
        raise BadInput(
            "a release's name starts with a letter or digit, and has at most 60 of A–Z, a–z, 0–9,"
            " - and _, with single dots between them"
        )
    # Digits alone pass for a date rather than a commit.
    like_commit = re.fullmatch(r"(?i)(?!\d{1,14}$)[0-9a-f]{7,}", name)
    if like_commit or name.lower() in (versions.MINE, "head") or name.lower().endswith(".lock"):
        raise BadInput(f"“{name}” could be taken for something else; choose a name such as v1.0")
    return name


def create(viewer: Viewer, corpus: Corpus, typed: str, asked: str) -> Release:
    permissions.require(viewer, corpus, Role.EDITOR)
    name = clean_name(typed)
    try:
        # Every reader can open a release, so it is looked for as a stranger would.
        commit = versions.at(Viewer(), corpus, asked).commit
    except Http404:
        commit = None
    if commit is None:
        raise BadInput("only a state of the shared version can be released")
    with corpus.repository() as repository, repository.lock():
        if name.lower() in map(str.lower, repository.tags()):
            raise NameTaken(f"there is already a release {name}; choose another name")
        repository.move_tag(name, None, commit)
        return Release(name, repository.revision(commit))


def delete(viewer: Viewer, corpus: Corpus, name: str) -> None:
    permissions.require(viewer, corpus, Role.MANAGER)
    with corpus.repository() as repository, repository.lock():
        if (commit := repository.tags().get(name)) is None:
            raise Http404
        repository.move_tag(name, commit, None)
