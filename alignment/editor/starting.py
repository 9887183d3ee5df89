"""The jobs that run the aligner on documents that a corpus holds, and who may follow them."""

from typing import Any
from urllib.parse import urlencode

from django.db.models import QuerySet

from accounts.viewer import Viewer
from alignment.editor import saving
from corpora import permissions, versions
from corpora.models import Corpus, Role
from corpora.versions import Version
from jobs import kinds, queue
from jobs.models import Job


def _corpus(job: Job) -> QuerySet[Corpus]:
    return Corpus.objects.filter(pk=job.params["corpus"])


def _may_see(viewer: Viewer, job: Job) -> bool:
    corpus = _corpus(job).first()
    if corpus is None or not kinds.started_by(viewer, job):
        return False
    return permissions.role(viewer, corpus) >= Role.READER


def _page(job: Job) -> str | None:
    corpus, params = _corpus(job).first(), job.params
    if corpus is None:
        return None
    query = {"commit": params["commit"]} if params["commit"] else {}
    if job.kind == REALIGN.name:
        query |= {name: params[name] for name in ("document", "part", "langs", "at")}
        return f"{corpus.url('link-editor')}?{urlencode(query)}"
    query["lang"] = params["lang"]
    return f"{corpus.url('document-alignments', params['document'])}?{urlencode(query)}"


def _kind(name: str, title: str, **more: Any) -> kinds.JobKind:
    run = f"alignment.editor.running.{name}"
    return kinds.JobKind(name, title, run, may_see=_may_see, next_url=_page, **more)


# One part takes seconds at most, and somebody is waiting for it.
REALIGN = _kind("realign", "Realign", queue="short")
ALIGN = _kind("align", "Align")
PAIR = _kind("pair", "Pair and align")


def start(kind: kinds.JobKind, viewer: Viewer, version: Version, title: str, **params: Any) -> Job:
    versions.branch_to_change(viewer, version)
    params |= {"corpus": version.corpus.pk, "commit": version.asked}
    job = queue.start(kind, viewer, params, subject=f"{title} in {version.corpus}")
    job.resources.add(version.corpus)
    return job


def realign(editing: saving.Editing, base: str, at: str, langs: str = "") -> Job:
    """`at` is a sentence, as `de.17`, in the state `base`."""
    sheet = editing.sheet(base)
    sheet.row_of(sheet.spot(at))
    key, title = editing.key, sheet.part.header.get("title", editing.key.slug)
    params = {"document": key.document, "part": key.number, "lang": editing.lang, "at": at}
    params |= {"base": base, "langs": langs or ",".join(sheet.langs)}
    return start(REALIGN, editing.viewer, editing.version, title, **params)
