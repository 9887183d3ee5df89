"""Bar charts as inline SVG."""

from collections.abc import Sequence
from typing import Any

from django import template

register = template.Library()

WIDTH, HEIGHT, LEFT, TOP, BOTTOM = 400, 160, 40, 8, 20
# About the width of a character of a label.
CHARACTER = 6.5


@register.inclusion_tag("corpora/chart.html")
def bar_chart(bars: Sequence[Sequence[Any]], caption: str, *series: str) -> dict[str, Any]:
    """`bars` holds a label and a count each, or two counts if two `series` are named."""
    bars = list(bars)
    ceiling = _round_above(max((count for _, *counts in bars for count in counts), default=0))
    floor, step = HEIGHT - BOTTOM, (WIDTH - LEFT) / max(len(bars), 1)
    every = int(max((len(str(bar[0])) + 1 for bar in bars), default=0) * CHARACTER // step) + 1
    boxes, labels = [], []
    for number, (label, *counts) in enumerate(bars):
        middle, width = LEFT + (number + 0.5) * step, min(step * 0.8, 48) / len(counts)
        for place, count in enumerate(counts):
            height = max((floor - TOP) * count / ceiling, 1) if count else 0
            left = middle + (place - len(counts) / 2) * width
            box = {"x": left, "y": floor - height, "width": width, "height": height}
            title = f"{series[place]}, {label}" if len(counts) > 1 else label
            sizes = {name: f"{value:.1f}" for name, value in box.items()}
            boxes.append({**sizes, "second": place, "title": f"{title}: {count:,}"})
        if number % every == 0:
            labels.append((f"{middle:.1f}", label))
    return {
        "boxes": boxes,
        "labels": labels,
        "lines": [(TOP, short(ceiling)), ((TOP + floor) // 2, short(ceiling // 2))],
        "floor": floor,
        "caption": caption,
        "series": [name for name in series if name],
    }


@register.filter
def short(number: int) -> str:
    """1,234,567 is `1.23M`."""
    rounded = float(f"{number:.3g}")
    for size, letter in ((1e9, "B"), (1e6, "M"), (1e3, "k")):
        if rounded >= size:
            return f"{rounded / size:g}{letter}"
    return str(number)


def _round_above(count: int) -> int:
    """A round and even number, so that its half is one as well."""
    power: int = 10 ** (len(str(int(count))) - 1)
    steps = (factor * power for factor in (1, 2, 3, 4, 5, 6, 8, 10))
    return next(step for step in steps if step >= count and step % 2 == 0)
