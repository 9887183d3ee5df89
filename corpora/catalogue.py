"""Finding corpora, among those that a person may read."""

from collections.abc import Sequence

from django.db.models import Exists, OuterRef, Q, QuerySet

from accounts.viewer import Viewer
from corpora import permissions
from corpora.models import Content, Corpus


def search(
    viewer: Viewer, q: str = "", langs: Sequence[str] = (), domain: str = "", licence: str = ""
) -> QuerySet[Corpus]:
    """Newest first. Two languages ask for pairs between them, any other number for sentences."""
    found = permissions.allowed(viewer, Corpus)
    for word in q.replace("/", " ").split()[:20]:
        found = found.filter(
            Q(name__icontains=word)
            | Q(owner__username__icontains=word)
            | Q(description__icontains=word)
            | Q(domain__icontains=word)
            | Q(provider__icontains=word)
        )
    if len(langs) == 2:
        one, other = langs
        found = found.filter(
            _has(
                (_matching("first", one) & _matching("second", other))
                | (_matching("first", other) & _matching("second", one))
            )
        )
    else:
        for lang in langs:
            found = found.filter(_has(_matching("first", lang) & Q(second="")))
    if domain:
        found = found.filter(domain__iexact=domain)
    if licence:
        found = found.filter(licence__iexact=licence)
    return found.prefetch_related("contents").order_by("-updated", "-pk")


def _has(condition: Q) -> Exists:
    return Exists(Content.objects.filter(condition, corpus=OuterRef("pk")))


def _matching(column: str, wanted: str) -> Q:
    """`language.codes.matches`, for the database."""
    language, *subtags = wanted.split("-")
    pattern = "^" + "(-[^-]+)*-".join([language, *subtags]) + "(-|$)"
    return Q(**{f"{column}__startswith": language, f"{column}__regex": pattern})
