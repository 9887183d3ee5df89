"""Goes through any number of segments in flat memory, while they are being changed."""

from collections.abc import Iterator

from django.db.models import QuerySet

from workbench.models import Segment


def in_runs(segments: QuerySet[Segment], size: int = 500) -> Iterator[list[Segment]]:
    last = 0
    while run := list(segments.filter(number__gt=last).order_by("number")[:size]):
        yield run
        last = run[-1].number
