"""What the parallel view calls on to show words."""

from typing import Any

from django import template

from accounts.viewer import viewer_of
from annotation import display, pairs
from corpora.index.paging import Row
from corpora.index.rows import SIDES

register = template.Library()


@register.filter
def percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.01 else f"{share:.2%}"


@register.simple_tag(takes_context=True)
def words_of(context: template.Context, row: Row) -> list[display.Side] | None:
    """The sides of a row, if the address asks for words."""
    mode = context["request"].GET.get("words")
    return (
        display.sides_of(_pairs(context, row)[row["id"]], mode) if mode in display.MODES else None
    )


@register.inclusion_tag("annotation/views.html", takes_context=True)
def word_views(context: template.Context) -> dict[str, Any]:
    """Offers the views, and says what the rows of the page lack for the one that was asked for."""
    request, version, page = context["request"], context["version"], context["page"]
    if (mode := request.GET.get("words")) not in display.MODES or not page:
        return {"request": request, "modes": display.MODES}
    shown = _pairs(context, page[0]).values()
    words = (word for pair in shown for side in pair.annotations for word in side.words)
    langs = [page[0][f"{side}_lang"] for side in SIDES]
    return {
        "request": request,
        "modes": display.MODES,
        "mode": mode,
        "version": version,
        "no_tags": not any(any(pair.annotated) for pair in shown),
        "no_trees": mode == "trees" and not any("head" in word.attributes for word in words),
        "no_links": all(langs) and not pairs.linker(viewer_of(request), version, langs),
    }


def _pairs(context: template.Context, row: Row) -> dict[str, pairs.Pair]:
    """The first row to ask fetches the whole page's."""
    request = context["request"]
    known: dict[str, pairs.Pair] = vars(request).setdefault("_annotated_pairs", {})
    if row["id"] not in known:
        rows = list(context.get("page") or [row])
        found = pairs.of_rows(viewer_of(request), context["version"], rows)
        known.update(zip((one["id"] for one in rows), found, strict=True))
    return known
