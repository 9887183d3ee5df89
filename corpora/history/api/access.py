from django.http import HttpRequest

from accounts.api import signed_in
from accounts.viewer import viewer_of
from corpora import versions
from corpora.versions import Version


def to_change(request: HttpRequest, owner: str, name: str, commit: str) -> Version:
    viewer = viewer_of(request)
    version = versions.load(viewer, owner, name, commit)
    signed_in(request)
    versions.branch_to_change(viewer, version)
    return version
