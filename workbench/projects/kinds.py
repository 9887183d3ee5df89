"""The jobs of a project, and who may see them."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from django.http import Http404

from accounts.models import User
from accounts.viewer import Viewer
from corpora import permissions
from corpora.models import Corpus, Role
from corpora.store.repository import MAIN
from jobs import queue
from jobs.kinds import JobKind
from jobs.models import Job, State
from jobs.running import Running
from workbench.models import Project


def project_of(job: Job) -> Project | None:
    return Project.objects.select_related("corpus__owner").filter(pk=job.params["project"]).first()


def project_for(running: Running, needed: Role) -> Project:
    if (project := project_of(running.job)) is None:
        raise Http404
    permissions.require(running.viewer, project.corpus, needed)
    return project


def _holds(viewer: Viewer, job: Job, needed: Role) -> bool:
    project = project_of(job)
    return project is not None and permissions.role(viewer, project.corpus) >= needed


def _is_editor(viewer: Viewer, job: Job) -> bool:
    return _holds(viewer, job, Role.EDITOR)


def _page(job: Job) -> str | None:
    project = project_of(job)
    return project.get_absolute_url() if project else None


def received(project: Project, name: str) -> Path:
    """Where an upload waits for its job. The index's folder is erased with the corpus."""
    return project.corpus.index_path / "received" / name


def _drop_file(job: Job) -> None:
    if project := project_of(job):
        received(project, job.params["file"]).unlink(missing_ok=True)


PRETRANSLATE = JobKind(
    "pretranslate",
    "Pre-translate",
    "workbench.projects.pretranslating.run",
    may_see=_is_editor,
    may_cancel=_is_editor,
    next_url=_page,
)
COMMIT = replace(
    PRETRANSLATE, name="translations", title="Commit", run="workbench.projects.committing.run"
)
FOLLOW = JobKind(
    "project-follow",
    "Update",
    "workbench.projects.pretranslating.follow",
    "short",
    lambda *_: False,
)
IMPORT = replace(
    PRETRANSLATE,
    name="proposals-import",
    title="Import proposals",
    run="workbench.projects.exchange.read",
    on_end=_drop_file,
)
EXPORT = JobKind(
    "proposals-export",
    "Export proposals",
    "workbench.projects.exchange.export",
    may_see=lambda viewer, job: _holds(viewer, job, Role.READER),
    next_url=_page,
)
ALL = [PRETRANSLATE, COMMIT, FOLLOW, IMPORT, EXPORT]


def start(kind: JobKind, viewer: Viewer, project: Project, **params: object) -> Job:
    job = queue.start(kind, viewer, {"project": project.pk, **params}, str(project))
    job.resources.add(project.corpus)
    return job


def after_commit(corpus: Corpus, branch: str, user: User, **_: Any) -> None:
    for project in corpus.projects.all() if branch == MAIN else ():
        waiting = Job.objects.filter(kind=FOLLOW.name, state=State.QUEUED)
        if not waiting.filter(params__project=project.pk).exists():
            start(FOLLOW, Viewer(user), project)
