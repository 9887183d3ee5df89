"""How the corpora that a person may read divide by language, domain, licence and so on.

Regional variants count with their language, as they do in a filter.
"""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import Count, F, Min, Q, QuerySet, Sum, Value
from django.db.models.functions import Concat, Lower, StrIndex, Substr

from accounts.viewer import Viewer
from corpora import catalogue
from corpora.catalogue import Filters
from corpora.models import Content, Corpus, Origin
from language import codes

MOST_CHOICES = 40
ORIGINS = {value: value.capitalize() for value in Origin.values}


@dataclass
class Choice:
    value: str
    label: str
    # The corpora that are found when this replaces the facet's present choice.
    count: int


def of(viewer: Viewer, filters: Filters) -> dict[str, list[Choice]]:
    """The most frequent choices for each filter, in one query each."""

    def without(name: str) -> QuerySet[Corpus]:
        cleared: dict[str, Any] = {name: getattr(Filters, name)}
        return catalogue.matching(viewer, replace(filters, **cleared))

    origins = {value: (label, catalogue.of_origin(value)) for value, label in ORIGINS.items()}
    return {
        "langs": _pairs(without("langs"), filters.langs[0] if len(filters.langs) == 1 else None),
        **{name: _values(without(name), name) for name in ("domain", "licence", "provider")},
        "origin": _classes(without("origin"), origins),
        "size": _classes(without("size"), dict(catalogue.SIZES)),
    }


def languages(corpora: QuerySet[Corpus]) -> Counter[str]:
    """The sentences in each language."""
    rows = _contents(corpora).filter(second="").values_list("one").annotate(Sum("count"))
    return Counter(dict(rows))


def matrix(corpora: QuerySet[Corpus]) -> dict[tuple[str, str], int]:
    """The pairs between each two languages, which are in alphabetical order."""
    rows = _between_two(corpora).values_list("one", "other").annotate(Sum("count"))
    return {(one, other): count for one, other, count in rows}


def _contents(corpora: QuerySet[Corpus]) -> QuerySet[Any]:
    def primary(column: str) -> Substr:
        return Substr(column, 1, StrIndex(Concat(column, Value("-")), Value("-")) - 1)

    rows = Content.objects.filter(corpus__in=corpora.values("pk")).order_by()
    return rows.annotate(one=primary("first"), other=primary("second"))


def _between_two(corpora: QuerySet[Corpus]) -> QuerySet[Any]:
    return _contents(corpora).exclude(second="").exclude(one=F("other"))


def _pairs(corpora: QuerySet[Corpus], having: str | None) -> list[Choice]:
    rows = _between_two(corpora)
    if having:
        rows = rows.filter(Q(one=codes.primary(having)) | Q(other=codes.primary(having)))
    counted = rows.values_list("one", "other").annotate(found=Count("corpus", distinct=True))
    # Of pairs that as many corpora have, the larger is the more useful.
    best = counted.annotate(pairs=Sum("count")).order_by("-found", "-pairs", "one", "other")
    return [
        Choice(f"{one},{other}", f"{codes.name(one)}–{codes.name(other)}", found)
        for one, other, found, _ in best[:MOST_CHOICES]
    ]


def _values(corpora: QuerySet[Corpus], column: str) -> list[Choice]:
    groups = corpora.values(folded=Lower(column)).annotate(value=Min(column), found=Count("pk"))
    best = groups.order_by("-found", "folded")[:MOST_CHOICES]
    return [Choice(group["value"], group["value"], group["found"]) for group in best]


def _classes(corpora: QuerySet[Corpus], classes: dict[str, tuple[str, Q]]) -> list[Choice]:
    counts = corpora.aggregate(
        **{value: Count("pk", filter=condition) for value, (_, condition) in classes.items()}
    )
    return [Choice(value, classes[value][0], count) for value, count in counts.items() if count]
