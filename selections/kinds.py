"""The jobs of this app, and who may see them."""

from dataclasses import replace
from typing import Any

from django.db import transaction
from django.urls import reverse

from accounts.viewer import Viewer
from corpora.models import Corpus, Resource, Role
from jobs import queue
from jobs.kinds import JobKind
from jobs.models import Job
from selections import access
from selections.models import Version
from selections.plans import Plan

# A job on no more pairs than this does not wait behind imports.
SMALL = 100_000


def version_of(job: Job) -> Version | None:
    return Version.objects.filter(pk=job.params.get("version")).first()


def plan_of(job: Job) -> Plan:
    return Plan.model_validate_json(job.params["plan"])


def may_download(viewer: Viewer, job: Job) -> bool:
    """Whoever could start the same job now, and knows its id."""
    if "plan" in job.params:
        starter = viewer.user is not None and viewer.user.pk == job.user_id
        return access.may_read_sources(viewer, plan_of(job), Role.READER, editor=starter)
    version = version_of(job)
    return version is not None and access.may_read(viewer, version, Role.READER)


def _may_watch(viewer: Viewer, job: Job) -> bool:
    version = version_of(job)
    return version is not None and access.may_read(viewer, version)


def _page_of_version(job: Job) -> str | None:
    version = version_of(job)
    return version.get_absolute_url() if version else None


SEAL = JobKind(
    "selection", "Save", "selections.tasks.seal", may_see=_may_watch, next_url=_page_of_version
)
EXPORT = JobKind(
    "export",
    "Export",
    "selections.tasks.export",
    may_see=may_download,
    next_url=lambda job: reverse("export", args=[job.pk]),
)
FUNNEL = JobKind("funnel", "Count", "selections.tasks.count", may_see=may_download)
WARM = JobKind("measure", "Measure", "selections.warming.warm", may_see=lambda *_: False)
_SHORT = {kind: replace(kind, name=f"{kind.name}-short", queue="short") for kind in (SEAL, EXPORT)}
ALL = [SEAL, EXPORT, FUNNEL, WARM, *_SHORT.values()]


def start(
    kind: JobKind, viewer: Viewer, plan: Plan, params: dict[str, Any], of: Version | None = None
) -> Job:
    """The job is tied to what it reads, so that it is audited there, and erased along with it."""
    corpora = Corpus.objects.filter(pk__in={corpus.id for corpus in plan.all_corpora().values()})
    if sum(corpora.values_list("size", flat=True)) <= SMALL:
        kind = _SHORT.get(kind, kind)
    read = {*corpora.values_list("pk", flat=True), *([of.selection_id] if of else [])}
    if kind.run != SEAL.run:
        read |= {other.id for inner in plan.walk() for other in inner.selections.values()}
    names = dict.fromkeys(source.name for source in plan.recipe.sources)
    params = params | ({"version": of.pk} if of else {"plan": plan.as_text()})
    with transaction.atomic():
        job = queue.start(kind, viewer, params, str(of) if of else ", ".join(names))
        job.resources.add(*Resource.objects.filter(pk__in=read))
    return job
