from collections.abc import Callable

from django.http import HttpResponse
from django.urls import URLPattern, path

from corpora.views.settings import general, sharing
from corpora.views.settings.place import Place

PAGES: list[tuple[str, Callable[..., HttpResponse], str]] = [
    ("", general.settings, "settings"),
    ("sharing/", sharing.overview, "sharing"),
    ("grants/<slug:holder>/", sharing.change_role, "grant"),
    ("grants/<slug:holder>/remove/", sharing.remove_role, "grant-remove"),
    ("links/", sharing.link_list, "links"),
    ("links/<int:id>/revoke/", sharing.revoke_link, "link-revoke"),
    ("audit/", sharing.audit_log, "audit"),
    ("transfer/", general.transfer, "transfer"),
    ("delete/", general.delete, "delete"),
]


def pages(place: Place) -> list[URLPattern]:
    """Include these under `<owner>/<name>/`. They are named `KIND-settings`, `KIND-sharing`..."""
    return [
        path(f"settings/{route}", view, {"place": place}, name=f"{place.model.KIND}-{name}")
        for route, view, name in PAGES
    ]
