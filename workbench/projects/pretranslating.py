"""The job that reads a project's sentences and drafts them from memory and MT."""

from collections.abc import Callable

from django.db.models import Exists, OuterRef, QuerySet

from corpora import permissions
from corpora.models import Origin, Role
from jobs.running import Running
from language.errors import BadInput
from workbench import consent
from workbench.engines import registry
from workbench.memories import Match, Memories
from workbench.models import Kind, Project, Proposal, Segment
from workbench.projects import kinds, proposals, syncing
from workbench.projects.paging import in_runs
from workbench.projects.progress import TO_DO, Progress

# A weaker match is shown to post-editors, but is not worth keeping as a draft.
LEAST_SCORE = 70
Report = Callable[[float], None]


def run(running: Running) -> None:
    """Each batch is stored as it comes, and a later run does only what is missing."""
    project = kinds.project_for(running, Role.EDITOR)
    steps = 2 + len(project.engines)

    def step(number: int, message: str) -> Report:
        running.progress(number / steps, message)
        return lambda share: running.progress((number + share) / steps)

    with syncing.locked(project):
        left_out = syncing.catch_up(project, step(0, "Reading the corpus"))
    if left_out:
        running.warn(f"{left_out:,} sentences are left out: they are not linked to their original")
    _from_memory(running, project, step(1, "Searching the memories"))
    failures = []
    for number, name in enumerate(project.engines, 2):
        try:
            _from_engine(running, project, name, step(number, f"Translating with {name}"))
        except BadInput as error:
            # One engine's failure is no reason to go without the others.
            failures.append(str(error))
    if failures:
        raise BadInput(f"{'; '.join(failures)}. What is finished is kept: resume to do the rest.")
    progress = Progress(project.segments.all())
    drafted = progress.total - progress.counts["open"]
    running.message = f"{drafted:,} of {progress.total:,} segments have a draft or a translation."


def follow(running: Running) -> None:
    """The job that comes after any commit to the corpus."""
    if project := kinds.project_of(running.job):
        with syncing.locked(project):
            syncing.catch_up(project, running.progress)


def _lacking(project: Project, **kind: str) -> QuerySet[Segment]:
    had = Proposal.objects.filter(segment=OuterRef("pk"), revision=OuterRef("revision"), **kind)
    return project.segments.filter(~Exists(had), stage__in=TO_DO)


def _from_memory(running: Running, project: Project, report: Report) -> None:
    resources = project.all_memories()
    memories = Memories(running.viewer, resources, project.source, project.target)
    if closed := len(resources) - len(memories.open):
        running.warn(f"{closed} of the project's memories are not used: you may not read them")
    waiting = _lacking(project, kind=Kind.MEMORY)
    total, done = waiting.count(), 0
    for segments in in_runs(waiting, 200) if memories else ():
        report(done / total)
        found = ((one, memories.matches(one.source, 1, LEAST_SCORE)) for one in segments)
        proposals.add([_matched(one, best[0]) for one, best in found if best])
        done += len(segments)


def _matched(segment: Segment, match: Match) -> Proposal:
    known = match.score == 100 and match.origin in Origin.values
    return Proposal(
        segment=segment,
        revision=segment.revision,
        text=match.target,
        kind=Kind.MEMORY,
        origin=match.origin if known else Origin.UNKNOWN,
        score=match.score,
        memory=match.memory.resource,
        memory_version=match.memory.version,
    )


def _from_engine(running: Running, project: Project, name: str, report: Report) -> None:
    engine, waiting = registry.named(name), _lacking(project, kind=Kind.MACHINE, system=name)
    total, done, empty = waiting.count(), 0, 0
    for segments in in_runs(waiting):
        for places in engine.batches([segment.source for segment in segments]):
            report(done / total)
            permissions.require(running.viewer, project.corpus, Role.EDITOR)
            consent.require(engine, [project.corpus])
            batch = segments[places.start : places.stop]
            texts = engine.translate([one.source for one in batch], project.source, project.target)
            running.checkpoint()
            translated = zip(batch, texts, strict=True)
            proposals.add([by_machine(one, text, name) for one, text in translated if text])
            done, empty = done + len(batch), empty + texts.count("")
    if empty:
        running.warn(f"{name} gave no translation for {empty:,} segments")


def by_machine(segment: Segment, text: str, system: str) -> Proposal:
    return Proposal(
        segment=segment,
        revision=segment.revision,
        text=text,
        kind=Kind.MACHINE,
        origin=Origin.MACHINE,
        system=system,
    )
