"""The jobs of this app, and who may see them."""

from dataclasses import replace

from django.urls import reverse

from accounts.viewer import Viewer
from corpora.models import Corpus, Role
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


def for_size(kind: JobKind, plan: Plan) -> JobKind:
    ids = {corpus.id for corpus in plan.all_corpora().values()}
    size = sum(Corpus.objects.filter(pk__in=ids).values_list("size", flat=True))
    return _SHORT[kind] if size <= SMALL else kind
