"""Starts the job that imports an upload, and says who may follow it."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction
from django.db.models import Max

from accounts.viewer import Viewer
from corpora import permissions
from corpora.models import Corpus, Resource, Role
from corpora.versions import newest
from formats.model import File
from jobs import kinds, queue
from jobs.models import Job, State
from language.errors import BadInput
from uploads import decisions, listing, staging
from uploads.models import Upload
from uploads.parameters import Parameters


def may_handle(viewer: Viewer, upload: Upload) -> bool:
    """An upload is the affair of the corpus's editors or, until there is a corpus, its sender."""
    if upload.corpus:
        return permissions.role(viewer, upload.corpus) >= Role.EDITOR
    return viewer.user is not None and viewer.user.pk == upload.user_id


def _upload_of(job: Job) -> Upload | None:
    return Upload.objects.filter(pk=job.params["upload"]).first()


def _may_handle_job(viewer: Viewer, job: Job) -> bool:
    upload = _upload_of(job)
    return upload is not None and may_handle(viewer, upload)


def _clean_up(job: Job) -> None:
    if (upload := _upload_of(job)) and upload.job_id == job.pk:
        staging.release_corpus_to_be(upload)


IMPORT = kinds.JobKind(
    "import",
    "Import",
    "uploads.importing.run",
    may_see=_may_handle_job,
    may_cancel=_may_handle_job,
    on_end=_clean_up,
    next_url=lambda job: Upload(pk=job.params["upload"]).get_absolute_url(),
)


@transaction.atomic
def begin(
    viewer: Viewer,
    files: Sequence[File],
    parameters: Parameters,
    corpus: Corpus | None = None,
    new_corpus: Mapping[str, Any] | None = None,
) -> Upload:
    """Take in files for `corpus`, or for a corpus to be made with the fields `new_corpus`."""
    upload = Upload(user=viewer.user, corpus=corpus, new_corpus=dict(new_corpus or {}))
    if corpus:
        # Uploads that arrive together take turns for their numbers. A corpus is two rows, and
        # locking both could deadlock with a save, which takes them in the other order.
        Resource.objects.select_for_update(no_key=True).get(pk=corpus.pk)
        last = corpus.uploads.aggregate(last=Max("number"))["last"] or 0
        # After a restore, the repository may hold an upload that came too late for the catalogue.
        upload.number = max([last, *listing.numbers(newest(corpus))]) + 1
    upload.save()
    staging.receive(upload, files)
    convert(viewer, upload, parameters)
    return upload


@transaction.atomic
def convert(viewer: Viewer, upload: Upload, parameters: Parameters) -> Job:
    """Read the upload's files, for the first time or again. This replaces a pending review."""
    earlier = Upload.objects.select_for_update().get(pk=upload.pk).job
    if earlier and earlier.active:
        raise BadInput("this upload is being converted; wait for that, or cancel it")
    if earlier and earlier.state == State.REVIEW:
        queue.cancel(earlier)
    before = earlier.params["parameters"] if earlier else upload.parameters
    parameters = decisions.carried_over(before, parameters)
    params = {"upload": str(upload.pk), "parameters": parameters.model_dump(mode="json")}
    upload.job = queue.start(IMPORT, viewer, params, subject=f"{upload} into {upload.target}")
    upload.save()
    return upload.job


def accept(upload: Upload, **changes: Any) -> bool:
    """Commit what was reviewed, without its bad files. False if no review is waiting."""
    if upload.job is None:
        return False
    changes |= {"review": False, "skip_bad_files": bool(upload.job.result.get("bad_files"))}
    parameters = Parameters(**upload.job.params["parameters"] | changes)
    return queue.resume(upload.job, {"parameters": parameters.model_dump(mode="json")})


def discard(upload: Upload) -> None:
    if upload.job:
        queue.cancel(upload.job)
    if not upload.imported and not (upload.job and upload.job.active):
        staging.release(upload)
        upload.delete()
