"""A project as a test of its engines: what each wrote, beside what people made of it."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from accounts.viewer import Viewer
from workbench import feedback
from workbench.models import Kind, Project, Proposal, Segment, Stage
from workbench.projects import proposals
from workbench.projects.paging import in_runs

# A report is made while its reader waits.
MOST_CASES = 10_000


class Reviewed(NamedTuple):
    segment: Segment
    final: str
    # By the system's name.
    outputs: dict[str, str]


def systems(project: Project) -> list[str]:
    made = Proposal.objects.filter(segment__project=project, kind=Kind.MACHINE)
    names = sorted(made.order_by().values_list("system", flat=True).distinct())
    return sorted(names, key=lambda name: [*project.engines, name].index(name))


def reviewed(project: Project) -> Iterator[Reviewed]:
    """Segments whose text a person wrote or accepted. No text of a memory is among them."""
    touched = project.segments.filter(chosen__isnull=False) | project.segments.filter(
        stage=Stage.EDITED
    )
    sight = proposals.Sight(Viewer())
    for segments in in_runs(touched):
        seen = sight.of(segments)
        for segment in segments:
            own = [
                p for p in seen[segment.pk] if p.revision == segment.revision and p.score is None
            ]
            outputs = {one.system: one.text for one in own if one.kind == Kind.MACHINE}
            for best in proposals.ranked(project, segment, own)[:1] if outputs else ():
                if best.pk == segment.chosen_id or (
                    not segment.chosen_id and best.kind != Kind.MACHINE
                ):
                    yield Reviewed(segment, best.text, outputs)


def feedback_on(project: Project, system: str) -> feedback.Feedback:
    cases = (
        feedback.Case(segment.number, segment.source, outputs[system], final)
        for segment, final, outputs in reviewed(project)
        if system in outputs
    )
    return feedback.report(islice(cases, MOST_CASES))
