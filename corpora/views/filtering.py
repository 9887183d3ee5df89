"""The catalogue's filters, between an address and what the page shows of them."""

from dataclasses import asdict, fields
from typing import Any

from django.http import HttpRequest

from corpora.catalogue import SIZES, Filters
from corpora.facets import ORIGINS, Choice
from language import codes

TITLES = {"langs": "Language pair", "q": "Words"}
# The rest of a facet's choices are folded away.
OPEN_CHOICES = 6


def languages_of(request: HttpRequest) -> tuple[str, ...]:
    """A form sends each language as a parameter of its own, and may send one twice."""
    typed = (codes.parse_list(text) for text in request.GET.getlist("langs"))
    return tuple(dict.fromkeys(lang for some in typed for lang in some))


def filters_of(request: HttpRequest) -> Filters:
    langs = languages_of(request)
    names = (field.name for field in fields(Filters) if field.name != "langs")
    return Filters(langs=langs, **{name: request.GET.get(name, "").strip() for name in names})


def kept(filters: Filters) -> dict[str, str]:
    """What the search form has no field for, and passes on."""
    return {k: v for k, v in asdict(filters).items() if v and k not in ("q", "langs")}


def chips(request: HttpRequest, filters: Filters) -> list[dict[str, str]]:
    """The filters in force, each with the address that drops it."""
    labels = asdict(filters) | {
        "langs": "–".join(map(codes.name, filters.langs)),
        "origin": ORIGINS.get(filters.origin),
        "size": filters.size and SIZES[filters.size].label,
    }
    titles = TITLES | {"langs": "Languages"}
    return [
        {"title": titles.get(name, name.title()), "label": label, "url": _with(request, name, "")}
        for name, label in labels.items()
        if label
    ]


def panels(
    request: HttpRequest, filters: Filters, facets: dict[str, list[Choice]]
) -> list[dict[str, Any]]:
    chosen = asdict(filters) | {"langs": ",".join(sorted(filters.langs))}
    found = []
    for name, choices in facets.items():
        links = []
        for choice in choices:
            current = choice.value.lower() == chosen[name].lower()
            url = _with(request, name, "" if current else choice.value)
            links.append(asdict(choice) | {"current": current, "url": url})
        first, rest = links[:OPEN_CHOICES], links[OPEN_CHOICES:]
        first += [link for link in rest if link["current"]]
        rest = [link for link in rest if not link["current"]]
        if links:
            title = TITLES.get(name, name.title())
            found.append({"name": name, "title": title, "first": first, "rest": rest})
    return found


def _with(request: HttpRequest, name: str, value: str) -> str:
    query = request.GET.copy()
    query.pop("page", None)
    query[name] = value
    for key in list(query):
        query.setlist(key, [text for text in query.getlist(key) if text])
    return f"{request.path}?{query.urlencode(safe=',')}".removesuffix("?")
