"""How far a project, or a range of it, has come."""

from dataclasses import dataclass

from django.db.models import Count, QuerySet

from workbench.models import Segment, Stage

# From finished to untouched, as the bar shows them.
ORDER = [Stage.COMMITTED, Stage.ACCEPTED, Stage.EDITED, Stage.DRAFTED, Stage.OPEN]
TO_DO = [Stage.DRAFTED, Stage.OPEN]


@dataclass(frozen=True)
class Share:
    stage: Stage
    count: int
    # In percent of the whole.
    start: float
    width: float


class Progress:
    def __init__(self, segments: QuerySet[Segment]) -> None:
        found = dict(segments.order_by().values_list("stage").annotate(Count("pk")))
        self.counts: dict[str, int] = {stage.value: found.get(stage, 0) for stage in ORDER}
        self.total = sum(self.counts.values())
        self.done = self.total - sum(self.counts[stage] for stage in TO_DO)

    @property
    def shares(self) -> list[Share]:
        found, start = [], 0.0
        for stage in ORDER:
            width = 100 * self.counts[stage] / max(self.total, 1)
            found.append(Share(stage, self.counts[stage], start, width))
            start += width
        return found
