"""What every page of a selection shares."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.viewer import viewer_of
from corpora import permissions
from corpora.models import Role
from selections.models import Selection


def show(
    request: HttpRequest,
    selection: Selection,
    template: str,
    context: dict[str, Any],
    status: int = 200,
) -> HttpResponse:
    """Render a template that extends `selections/frame.html`."""
    return render(request, template, around(request, selection) | context, status=status)


def around(request: HttpRequest, selection: Selection) -> dict[str, Any]:
    role = permissions.role(viewer_of(request), selection)
    return {
        "selection": selection,
        "may_download": role >= Role.READER,
        "may_edit": role >= Role.EDITOR,
        "may_manage": role >= Role.MANAGER,
    }
