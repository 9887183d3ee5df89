"""Making an evaluation, and adding systems and references to it."""

from collections.abc import Sequence
from itertools import islice

from django.conf import settings
from django.db import transaction

from accounts.viewer import Viewer
from corpora import versions
from corpora.models import Corpus, Resource
from formats.model import File
from formats.options import Options
from formats.report import Report
from jobs import queue
from jobs.models import Job
from language import codes
from language.errors import BadInput
from language.text import clean
from selections import pinning
from selections.models import Selection
from selections.recipes import Recipe, Source
from selections.schema import Part
from workbench import consent
from workbench.engines import registry
from workbench.evaluation.kinds import EVALUATE
from workbench.models import Column, Evaluation, Project, Side
from workbench.projects import outputs
from workbench.scoring import files, scorer
from workbench.scoring.distance import Weights

MOST_SENTENCES = 10_000
MOST_COLUMNS = 20
MOST_BYTES = 20 * 2**20


@transaction.atomic
def create(
    viewer: Viewer,
    resource: Resource,
    langs: tuple[str, str],
    *,
    name: str = "",
    part: Part = "test",
    size: int = MOST_SENTENCES,
    shared: bool = False,
) -> Evaluation:
    """The test set is read by the job: call `score` once the rest is set."""
    assert viewer.user
    if resource.kind == Corpus.KIND:
        source = Source(corpus=str(resource), cap=size)
        snapshot = versions.newest(Corpus.objects.get(pk=resource.pk)).snapshot
        has_source, has_pairs = (bool(snapshot.tables(some)) for some in (langs[:1], langs))
    else:
        source = Source(selection=str(resource), part=part, cap=size)
        recipe = Selection.objects.get(pk=resource.pk).newest().plan.recipe
        split = recipe.split
        if part in ("dev", "test") and not (
            split and (split.by == "czeng" or getattr(split, part))
        ):
            raise BadInput(f"{resource} has no {part} split; give it one, or use all of it")
        has_source, has_pairs = (all(codes.pick(some, recipe.langs)) for some in (langs[:1], langs))
    if not has_source:
        raise BadInput(f"{resource} has no text in {codes.name(langs[0])}")
    plan = pinning.pin(viewer, Recipe(langs=list(langs[: 1 + has_pairs]), sources=[source]))
    evaluation = Evaluation.objects.create(
        owner=viewer.user,
        name=clean(name) or f"{resource.name[:50]}, {' to '.join(map(codes.name, langs))}"[:100],
        shared=shared,
        resource=resource,
        plan_json=plan.as_text(),
        source=langs[0],
        target=langs[1],
    )
    evaluation.corpora.set({corpus.id for corpus in plan.text_corpora()})
    return evaluation


@transaction.atomic
def of_project(viewer: Viewer, project: Project) -> Evaluation:
    """The project's engines against its post-edits, on the segments that all of them translated."""
    rows = list(islice(outputs.reviewed(project), MOST_SENTENCES))
    names = [name for name in outputs.systems(project) if any(name in r.outputs for r in rows)]
    if not (rows := [row for row in rows if len(row.outputs) == len(names)]):
        raise BadInput("no segment has both a post-edit and every system's translation yet")
    title = f"Post-edits of {project.corpus.name[:50]} in {codes.name(project.target)}"[:100]
    langs = project.source, project.target
    evaluation = create(viewer, project.corpus, langs, name=title, shared=True)
    evaluation.size = len(rows)
    evaluation.save()
    columns = evaluation.columns
    columns.create(side=Side.SOURCE, name="Source", lines=[row.segment.source for row in rows])
    columns.create(side=Side.REFERENCE, name="Post-edits", lines=[row.final for row in rows])
    for name in names:
        columns.create(side=Side.SYSTEM, name=name, lines=[row.outputs[name] for row in rows])
    score(viewer, evaluation)
    return evaluation


def configure(evaluation: Evaluation, back_engine: str, costs: Sequence[float]) -> None:
    Weights(1, 1, *costs)
    if back_engine and back_engine != evaluation.back_engine:
        _check_engine(evaluation, back_engine, evaluation.target, evaluation.source)
    if back_engine != evaluation.back_engine:
        evaluation.columns.update(back=[])
    evaluation.back_engine = back_engine
    evaluation.insertion, evaluation.deletion, evaluation.replacement = costs
    evaluation.save()


def add_engine(evaluation: Evaluation, name: str) -> Column:
    _check_engine(evaluation, name, evaluation.source, evaluation.target)
    return _add(evaluation, Side.SYSTEM, name, from_engine=True)


def add_file(evaluation: Evaluation, side: Side, name: str, file: File, report: Report) -> Column:
    """A system's output or a further reference, with a line for each line of the source."""
    if not evaluation.size:
        raise BadInput("the test set is still being read; add the file when that is done")
    if file.path.stat().st_size > MOST_BYTES:
        raise BadInput(f"the file may have at most {MOST_BYTES >> 20} MB", file.name)
    lines = files.read_lines(file, evaluation.target, Options(limits=settings.LIMITS), report)
    lines = files.fit(lines, evaluation.size, file.name, "the test set", report)
    scorer.check_lengths(lines, file.name)
    alone = side == Side.REFERENCE and not evaluation.columns.filter(side=side).exists()
    if alone and "" in lines:
        raise BadInput("the first reference may have no blank line", file.name, lines.index("") + 1)
    return _add(evaluation, side, clean(name) or clean(file.name)[:50], lines=lines)


def remove(evaluation: Evaluation, pk: int) -> None:
    """The source and the first reference stay, as the others may have gaps."""
    first = evaluation.columns.filter(side=Side.REFERENCE).values_list("pk", flat=True).first()
    removable = evaluation.columns.exclude(side=Side.SOURCE).filter(pk=pk)
    if pk == first and evaluation.columns.filter(side=Side.REFERENCE).count() > 1:
        raise BadInput("remove the further references first")
    if not removable.delete()[0]:
        raise BadInput("there is no such system or reference")


@transaction.atomic
def score(viewer: Viewer, evaluation: Evaluation) -> Job:
    """Do whatever is missing. A job that is under way has kept its work, and makes room."""
    if evaluation.job and evaluation.job.active:
        queue.cancel(evaluation.job)
    job = queue.start(EVALUATE, viewer, {"evaluation": evaluation.pk}, evaluation.name)
    job.resources.add(evaluation.resource_id, *evaluation.corpora.values_list("pk", flat=True))
    evaluation.job = job
    evaluation.save(update_fields=["job"])
    return job


@transaction.atomic
def delete(evaluation: Evaluation) -> None:
    """A job that finds its row gone stops."""
    Job.objects.filter(kind=EVALUATE.name, params__evaluation=evaluation.pk).delete()
    evaluation.delete()


def _check_engine(evaluation: Evaluation, name: str, source: str, target: str) -> None:
    engine = registry.named(name)
    engine.require(source, target)
    consent.require(engine, evaluation.corpora.all())


def _add(evaluation: Evaluation, side: Side, name: str, **fields: object) -> Column:
    if evaluation.columns.filter(side=side).count() >= MOST_COLUMNS:
        raise BadInput(f"an evaluation may have at most {MOST_COLUMNS} {side}s")
    column, created = evaluation.columns.get_or_create(side=side, name=name, defaults=fields)
    if not created:
        raise BadInput(f"there is a {side} named “{name}” already")
    return column
