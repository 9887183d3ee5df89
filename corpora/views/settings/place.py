"""What the settings of corpora and of selections differ in."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.viewer import viewer_of
from corpora import permissions
from corpora.forms import ResourceForm
from corpora.models import Resource, Role


@dataclass(frozen=True)
class Place:
    model: type[Resource]
    form: type[ResourceForm] = ResourceForm
    # The template around the pages, and what it needs besides `resource`.
    frame: str = "corpora/settings/plain.html"
    around: Callable[[HttpRequest, Any], dict[str, Any]] = lambda request, resource: {}

    def load(self, request: HttpRequest, owner: str, name: str) -> Resource:
        return permissions.load(viewer_of(request), self.model, owner, name, Role.MANAGER)

    def show(
        self, request: HttpRequest, resource: Resource, name: str, **context: Any
    ) -> HttpResponse:
        context |= {"resource": resource, "frame": self.frame, **self.around(request, resource)}
        return render(request, f"corpora/settings/{name}.html", context)


def address(resource: Resource, page: str) -> str:
    return resource.url(f"{resource.kind}-{page}")


def back(request: HttpRequest, resource: Resource, page: str) -> HttpResponse:
    """To `page`, or as near as someone can still go who has just given up their own role."""
    role = permissions.role(viewer_of(request), resource)
    if role == Role.MANAGER:
        return redirect(address(resource, page))
    return redirect(resource if role else "home")
