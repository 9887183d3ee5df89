"""Adding a language to a corpus: the project and its jobs."""

from typing import Any

from django.http import HttpRequest
from ninja import Field, File, Form, Query, Router, Schema, Status, UploadedFile

from accounts.api import signed_in
from accounts.paging import Listing, Window
from accounts.viewer import viewer_of
from corpora import permissions
from corpora.models import Corpus, Role
from jobs.api import Started
from language import codes
from workbench import consent, memories
from workbench.fields import file_of
from workbench.models import Project
from workbench.projects import committing, exchange, kinds, starting
from workbench.projects.progress import Progress

router = Router(tags=["translation"])
CORPUS = "/corpora/{owner}/{name}"
PROJECT = CORPUS + "/projects/{lang}"


class Sources(Schema):
    engines: list[str] = Field([], max_length=20, description="The first gives the first draft.")
    corpora: list[str] = Field([], description="Memories, as `owner/name`.")
    selections: list[str] = []
    threshold: int = Field(90, ge=70, le=100, description="Such a match comes before MT.")


class NewProject(Sources):
    source: str
    target: str


class ProjectOut(Schema):
    source: str
    target: str
    engines: list[str]
    threshold: int
    segments: dict[str, int] = Field(description="How many are at each stage.")

    @staticmethod
    def resolve_segments(project: Project) -> dict[str, int]:
        return Progress(project.segments.all()).counts


class Commit(Schema):
    take: committing.Take = Field(
        "accepted", description="`edited` adds unreviewed post-edits, and `drafted` raw drafts too."
    )


class Export(Schema):
    format: exchange.Format = Field(description="`text` is the source, a segment a line.")


class Allowed(Schema):
    allowed: bool


def load(request: HttpRequest, owner: str, name: str, lang: str, needed: Role) -> Project:
    return starting.load(viewer_of(request), owner, name, lang, needed)


@router.get(CORPUS + "/outside-engines", response=Allowed)
def get_consent(request: HttpRequest, owner: str, name: str) -> dict[str, bool]:
    """Whether the corpus's text may go to outside engines. That of a public one always may."""
    return {"allowed": consent.given(permissions.load(viewer_of(request), Corpus, owner, name))}


@router.put(CORPUS + "/outside-engines", response=Allowed)
def set_consent(request: HttpRequest, owner: str, name: str, body: Allowed) -> dict[str, bool]:
    corpus = permissions.load(viewer_of(request), Corpus, owner, name, Role.MANAGER)
    consent.change(corpus, signed_in(request), allowed=body.allowed)
    return {"allowed": consent.given(corpus)}


@router.get(CORPUS + "/projects", response=Listing[ProjectOut])
def list_projects(request: HttpRequest, owner: str, name: str, window: Query[Window]) -> Any:
    return window.of(permissions.load(viewer_of(request), Corpus, owner, name).projects.all())


@router.post(CORPUS + "/projects", response={202: Started})
def add_language(request: HttpRequest, owner: str, name: str, body: NewProject) -> Any:
    """Start a new language, and the job that pre-translates it."""
    viewer = viewer_of(request)
    corpus = permissions.load(viewer, Corpus, owner, name, Role.MANAGER)
    langs = codes.normalise(body.source), codes.normalise(body.target)
    chosen = memories.named(viewer, body.corpora, body.selections)
    project = starting.create(viewer, corpus, langs, body.engines, chosen, body.threshold)
    return Status(202, {"job": project.job_id})


@router.get(PROJECT, response=ProjectOut)
def get_project(request: HttpRequest, owner: str, name: str, lang: str) -> Project:
    return load(request, owner, name, lang, Role.VISITOR)


@router.put(PROJECT, response=ProjectOut)
def set_sources(request: HttpRequest, owner: str, name: str, lang: str, body: Sources) -> Project:
    """Change what the next pre-translation draws on."""
    viewer, project = viewer_of(request), load(request, owner, name, lang, Role.EDITOR)
    chosen = memories.named(viewer, body.corpora, body.selections)
    starting.configure(viewer, project, body.engines, chosen, body.threshold)
    return project


@router.delete(PROJECT, response={204: None})
def delete_project(request: HttpRequest, owner: str, name: str, lang: str) -> Any:
    """What has been committed stays."""
    starting.delete(load(request, owner, name, lang, Role.MANAGER))
    return Status(204, None)


@router.post(PROJECT + "/pretranslations", response={202: Started})
def pretranslate(request: HttpRequest, owner: str, name: str, lang: str) -> Any:
    """Draft whatever lacks a draft, such as what an engine's failure left over."""
    project = load(request, owner, name, lang, Role.EDITOR)
    return Status(202, {"job": starting.pretranslate(viewer_of(request), project).pk})


@router.post(PROJECT + "/commits", response={202: Started})
def commit(request: HttpRequest, owner: str, name: str, lang: str, body: Commit) -> Any:
    project = load(request, owner, name, lang, Role.EDITOR)
    job = starting.begin(kinds.COMMIT, viewer_of(request), project, take=body.take)
    return Status(202, {"job": job.pk})


@router.post(PROJECT + "/exports", response={202: Started})
def export_proposals(request: HttpRequest, owner: str, name: str, lang: str, body: Export) -> Any:
    project = load(request, owner, name, lang, Role.READER)
    job = kinds.start(kinds.EXPORT, viewer_of(request), project, format=body.format)
    return Status(202, {"job": job.pk})


@router.post(PROJECT + "/imports", response={202: Started})
def import_proposals(
    request: HttpRequest,
    owner: str,
    name: str,
    lang: str,
    file: File[UploadedFile],
    system: Form[str] = "",
) -> Any:
    """An MPM or CPXM file, or the output of `system` with a line for each segment."""
    project = load(request, owner, name, lang, Role.EDITOR)
    job = exchange.receive(viewer_of(request), project, file_of(file), system)
    return Status(202, {"job": job.pk})
