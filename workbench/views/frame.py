"""What every page of a project shares."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.viewer import viewer_of
from corpora import permissions
from corpora.models import Role
from workbench.models import Project
from workbench.projects import starting


def load(
    request: HttpRequest, owner: str, name: str, lang: str, needed: Role = Role.VISITOR
) -> Project:
    return starting.load(viewer_of(request), owner, name, lang, needed)


def show(
    request: HttpRequest,
    project: Project,
    template: str,
    context: dict[str, Any],
    status: int = 200,
) -> HttpResponse:
    role = permissions.role(viewer_of(request), project.corpus)
    frame = {
        "project": project,
        "corpus": project.corpus,
        "may_download": role >= Role.READER,
        "may_propose": role >= Role.POST_EDITOR,
        "may_review": role >= Role.EDITOR,
        "may_manage": role >= Role.MANAGER,
    }
    return render(request, f"workbench/project/{template}.html", frame | context, status=status)


def posted(request: HttpRequest) -> Any:
    """A form's data. An empty POST is still a POST."""
    return request.POST if request.method == "POST" else None


def status_of(request: HttpRequest) -> int:
    """For a page that is shown again because its form has errors."""
    return 422 if request.method == "POST" else 200


def number(typed: str | None) -> int | None:
    return int(typed) if typed and typed.isdecimal() and len(typed) < 10 else None
