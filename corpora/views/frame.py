"""What every page of a corpus shares: how it is loaded, and the frame around it."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.viewer import viewer_of
from corpora import permissions, versions
from corpora.models import Role
from corpora.versions import Version


def load(request: HttpRequest, owner: str, name: str, needed: Role = Role.VISITOR) -> Version:
    """The version that the address asks for."""
    return versions.load(viewer_of(request), owner, name, request.GET.get("commit"), needed)


def show(
    request: HttpRequest,
    version: Version,
    template: str,
    context: dict[str, Any],
    status: int = 200,
) -> HttpResponse:
    """Render a template that extends `corpora/frame.html`."""
    return render(request, template, around(request, version) | context, status=status)


def around(request: HttpRequest, version: Version) -> dict[str, Any]:
    """What the frame itself shows."""
    role = permissions.role(viewer_of(request), version.corpus)
    return {
        "corpus": version.corpus,
        "version": version,
        "may_download": role >= Role.READER,
        "may_edit": role >= Role.EDITOR,
        "may_manage": role >= Role.MANAGER,
    }
