"""Starting a project, changing what it draws on, and setting its jobs going."""

from collections.abc import Sequence

from django.db import IntegrityError, transaction
from django.http import Http404

from accounts.viewer import Viewer
from corpora import languages, permissions, versions
from corpora.models import Corpus, Resource, Role
from jobs import queue
from jobs.kinds import JobKind
from jobs.models import Job
from language import codes
from language.errors import BadInput
from workbench import consent
from workbench.engines import registry
from workbench.models import Project, Segment
from workbench.projects import kinds
from workbench.projects.paging import in_runs


def load(viewer: Viewer, owner: str, name: str, lang: str, needed: Role = Role.VISITOR) -> Project:
    corpus = permissions.load(viewer, Corpus, owner, name, needed)
    if (project := corpus.projects.filter(target=codes.parse(lang) or "").first()) is None:
        raise Http404
    return project


def segment_of(project: Project, number: int) -> Segment:
    if (segment := project.segments.filter(number=number).first()) is None:
        raise Http404
    return segment


def languages_of(corpus: Corpus) -> list[str]:
    """The original language first, then the others by size."""
    snapshot = versions.newest(corpus).snapshot
    first = languages.default(snapshot)[:1]
    return list(dict.fromkeys([*first, *dict(snapshot.counts.sentences.most_common())]))


@transaction.atomic
def create(
    viewer: Viewer,
    corpus: Corpus,
    langs: tuple[str, str],
    engines: Sequence[str],
    memories: Sequence[Resource],
    threshold: int,
) -> Project:
    source, target = langs
    if source == target:
        raise BadInput("the new language must differ from the one to translate from")
    if not any(codes.matches(source, tag) for tag in languages_of(corpus)):
        raise BadInput(f"{corpus} has no text in {codes.name(source)}")
    try:
        with transaction.atomic():
            project = corpus.projects.create(source=source, target=target)
    except IntegrityError:
        raise BadInput(f"{codes.name(target)} is already being added to {corpus}") from None
    configure(viewer, project, engines, memories, threshold)
    pretranslate(viewer, project)
    return project


@transaction.atomic
def configure(
    viewer: Viewer,
    project: Project,
    engines: Sequence[str],
    memories: Sequence[Resource],
    threshold: int,
) -> None:
    """Memories that the viewer cannot see, and so could not have listed, stay."""
    for engine in map(registry.named, engines):
        engine.require(project.source, project.target)
        consent.require(engine, [project.corpus])
    project.engines, project.threshold = list(dict.fromkeys(engines)), threshold
    project.save(update_fields=["engines", "threshold"])
    hidden = project.memories.exclude(pk__in=permissions.allowed(viewer, Resource, Role.READER))
    project.memories.set([one.pk for one in [*hidden, *memories] if one.pk != project.corpus_id])


def pretranslate(viewer: Viewer, project: Project) -> Job:
    return begin(kinds.PRETRANSLATE, viewer, project)


@transaction.atomic
def begin(kind: JobKind, viewer: Viewer, project: Project, **params: object) -> Job:
    """The project's page shows its newest job. The same one is not started twice at once."""
    Project.objects.select_for_update().get(pk=project.pk)
    for job in project.corpus.jobs.filter(kind=kind.name, finished=None, cancel_requested=False):
        if job.params == {"project": project.pk, **params}:
            return job
    project.job = job = kinds.start(kind, viewer, project, **params)
    project.save(update_fields=["job"])
    return job


def delete(project: Project) -> None:
    for job in project.corpus.jobs.filter(params__project=project.pk, finished=None):
        queue.cancel(job)
    # A run at a time, since Django loads whatever it deletes.
    for segments in in_runs(project.segments.all()):
        project.segments.filter(pk__in=[segment.pk for segment in segments]).delete()
    project.delete()
