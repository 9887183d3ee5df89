from django.http import HttpRequest

from accounts.viewer import viewer_of
from corpora import versions
from corpora.versions import Version
from corpora.views import frame


def to_change(request: HttpRequest, owner: str, name: str) -> Version:
    version = frame.load(request, owner, name)
    versions.branch_to_change(viewer_of(request), version)
    return version
