"""Who is asking, in the one form that pages, API routes and jobs share."""

from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from accounts.models import User

SESSION_KEY = "links"
MOST_LINKS = 100


@dataclass(frozen=True)
class Viewer:
    user: User | None = None
    links: tuple[str, ...] = ()
    """Digests of the share links that were opened. Whether they still hold is checked on use."""


def viewer_of(request: HttpRequest) -> Viewer:
    # API routes have settled this already: see `accounts.api.TokenAuth`.
    viewer = getattr(request, "auth", None)
    if isinstance(viewer, Viewer):
        return viewer
    user = request.user if isinstance(request.user, User) else None
    return Viewer(user, tuple(request.session.get(SESSION_KEY, ())))


def user_of(request: HttpRequest) -> User:
    """The signed-in person, for a page behind `login_required`."""
    user = viewer_of(request).user
    if user is None:
        raise PermissionDenied("Sign in first.")
    return user


def remember_link(request: HttpRequest, digest: str) -> None:
    others = [link for link in request.session.get(SESSION_KEY, ()) if link != digest]
    request.session[SESSION_KEY] = [*others, digest][-MOST_LINKS:]
