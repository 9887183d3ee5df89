"""Starts the job that annotates a corpus, and says who may watch it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404

from accounts.viewer import Viewer
from annotation import annotators
from annotation.engine import stored
from corpora import permissions, versions
from corpora.index.snapshot import Snapshot
from corpora.models import Corpus, Role
from corpora.store.repository import MAIN
from corpora.versions import Version
from jobs import queue
from jobs.kinds import JobKind, started_by
from jobs.models import Job
from language import codes
from language.errors import BadInput


@dataclass
class Coverage:
    lang: str
    sentences: int
    annotated: int
    annotators: list[str]


def coverage(snapshot: Snapshot) -> list[Coverage]:
    done = stored.coverage(snapshot)
    return [
        Coverage(lang, count, done[lang], list(annotators.available(lang)))
        for lang, count in snapshot.counts.sentences.most_common()
    ]


def start(
    viewer: Viewer, version: Version, langs: Sequence[str], annotator: str, replace: bool
) -> Job:
    """Without `langs`, all that the corpus has. `en` stands for every regional English."""
    branch, corpus = versions.branch_to_change(viewer, version), version.corpus
    if not (held := sorted(version.snapshot.counts.sentences)):
        raise BadInput(f"{corpus} has no text yet")
    for lang in langs:
        if not any(codes.matches(lang, tag) for tag in held):
            raise BadInput(f"{corpus} has no text in {lang}; it has {', '.join(held)}")
    tags = [tag for tag in held if not langs or any(codes.matches(lang, tag) for lang in langs)]
    (name,) = {annotators.choose(annotator, tag).name for tag in tags}
    params = {"corpus": corpus.pk, "branch": branch, "langs": tags}
    with transaction.atomic():
        job = queue.start(
            ANNOTATE, viewer, params | {"annotator": name, "replace": replace}, str(corpus)
        )
        job.resources.add(corpus)
    return job


def version_of(viewer: Viewer, job: Job) -> Version | None:
    """The newest state of the job's branch, if the viewer may change that now."""
    corpus = Corpus.objects.filter(pk=job.params["corpus"]).first()
    shared = job.params["branch"] == MAIN
    if corpus and (shared or started_by(viewer, job)):
        with suppress(Http404, PermissionDenied):
            permissions.require(viewer, corpus, Role.READER)
            version = versions.at(viewer, corpus, None if shared else versions.MINE)
            return version if versions.may_change(viewer, version) else None
    return None


def _may_watch(viewer: Viewer, job: Job) -> bool:
    return version_of(viewer, job) is not None


def _page(job: Job) -> str | None:
    corpus = Corpus.objects.filter(pk=job.params["corpus"]).first()
    query = "" if job.params["branch"] == MAIN else f"?commit={versions.MINE}"
    return corpus.url("corpus-annotation") + query if corpus else None


ANNOTATE = JobKind(
    "annotate",
    "Annotate",
    "annotation.tagging.run",
    may_see=_may_watch,
    may_cancel=_may_watch,
    next_url=_page,
)
