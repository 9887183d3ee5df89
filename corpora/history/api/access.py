from django.http import HttpRequest

from accounts.api import signed_in
from accounts.viewer import viewer_of
from corpora import permissions, versions
from corpora.models import Corpus
from corpora.versions import Version


def to_read(request: HttpRequest, owner: str, name: str) -> Corpus:
    return permissions.load(viewer_of(request), Corpus, owner, name)


def to_write_in(request: HttpRequest, owner: str, name: str) -> Corpus:
    """An outsider gets 404 before anybody is asked for a token."""
    corpus = to_read(request, owner, name)
    signed_in(request)
    return corpus


def to_change(request: HttpRequest, owner: str, name: str, commit: str) -> Version:
    viewer = viewer_of(request)
    version = versions.at(viewer, to_write_in(request, owner, name), commit)
    versions.branch_to_change(viewer, version)
    return version
