"""Finding corpora, among those that a person may read."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.functions import Lower

from accounts.viewer import Viewer
from corpora import permissions
from corpora.models import Content, Corpus, Origin
from language.errors import BadInput


class Size(NamedTuple):
    label: str
    condition: Q


SIZES = {
    "tiny": Size("Under 1,000", Q(size__lt=1000)),
    "small": Size("1,000 to 100,000", Q(size__gte=1000, size__lt=100_000)),
    "medium": Size("100,000 to a million", Q(size__gte=100_000, size__lt=10**6)),
    "large": Size("A million or more", Q(size__gte=10**6)),
}
SORTS: dict[str, tuple[str, str | Lower]] = {
    "updated": ("Recently changed", "-updated"),
    "created": ("Newest", "-created"),
    "size": ("Largest", "-size"),
    "name": ("Name", Lower("name")),
}


@dataclass(frozen=True)
class Filters:
    q: str = ""
    # Two languages ask for pairs between them, any other number for sentences.
    langs: tuple[str, ...] = ()
    domain: str = ""
    licence: str = ""
    provider: str = ""
    origin: str = ""
    size: str = ""
    owner: str = ""


def search(
    viewer: Viewer, q: str = "", langs: Sequence[str] = (), domain: str = "", licence: str = ""
) -> QuerySet[Corpus]:
    """The most recently changed first, with their contents."""
    found = matching(viewer, Filters(q, tuple(langs), domain, licence))
    return ordered(found).prefetch_related("contents")


def matching(viewer: Viewer, filters: Filters) -> QuerySet[Corpus]:
    found = permissions.allowed(viewer, Corpus)
    for word in filters.q.replace("/", " ").split()[:20]:
        columns = ("name", "owner__username", "description", "domain", "provider")
        found = found.filter(
            Q(*((f"{name}__icontains", word) for name in columns), _connector=Q.OR)
        )
    if len(filters.langs) == 2:
        one, other = filters.langs
        forth = _matching("first", one) & _matching("second", other)
        found = found.filter(_has(forth | (_matching("first", other) & _matching("second", one))))
    else:
        for lang in filters.langs[:50]:
            found = found.filter(_has(_matching("first", lang) & Q(second="")))
    exact = {name: getattr(filters, name) for name in ("domain", "licence", "provider")}
    for column, value in (exact | {"owner__username": filters.owner}).items():
        if value:
            found = found.filter(**{f"{column}__iexact": value})
    if filters.origin:
        found = found.filter(of_origin(_one_of("origin", filters.origin, Origin.values)))
    if filters.size:
        found = found.filter(SIZES[_one_of("size", filters.size, list(SIZES))].condition)
    return found


def ordered(found: QuerySet[Corpus], sort: str = "") -> QuerySet[Corpus]:
    return found.order_by(SORTS[_one_of("sort", sort or "updated", list(SORTS))][1], "-pk")


def of_origin(origin: str) -> Q:
    return Q(origins__contains=f",{origin},")


def _one_of(name: str, value: str, known: Sequence[str]) -> str:
    if value not in known:
        raise BadInput(f"{name} is one of {', '.join(known)}")
    return value


def _has(condition: Q) -> Exists:
    return Exists(Content.objects.filter(condition, corpus=OuterRef("pk")))


def _matching(column: str, wanted: str) -> Q:
    """`language.codes.matches`, for the database."""
    language, *subtags = wanted.split("-")
    condition = Q(**{column: language}) | Q(**{f"{column}__startswith": f"{language}-"})
    for subtag in subtags:
        last, inner = {f"{column}__endswith": f"-{subtag}"}, {f"{column}__contains": f"-{subtag}-"}
        condition &= Q(**last) | Q(**inner)
    return condition
