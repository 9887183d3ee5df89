from django.http import FileResponse, Http404, HttpRequest
from django.http.response import HttpResponseBase

from accounts.viewer import viewer_of
from corpora.models import Resource
from corpora.sharing import audit
from jobs.downloads import send_file


def send_stored(
    request: HttpRequest, resource: Resource, commit: str | None, path: str, name: str
) -> HttpResponseBase:
    """A file from a repository, as a download. The caller has checked access."""
    with resource.repository() as repository:
        if (blob := repository.find(commit, path)) is None:
            raise Http404
        if large := repository.large_file(blob):
            response = send_file(request, large, name)
        else:
            response = FileResponse(repository.open(blob), as_attachment=True, filename=name)
    # Whatever the name suggests, a browser must never take a user's file for a page or a script.
    response["Content-Type"] = "application/octet-stream"
    response["Cache-Control"] = "private, no-cache"
    audit.record(viewer_of(request), resource, audit.Action.DOWNLOAD, name)
    return response
