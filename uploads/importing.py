"""The job: validate, convert, commit and index an upload. Or, for a review, only the first two."""

from collections.abc import Iterator, Sequence
from itertools import chain

from django.db import transaction
from django.utils import timezone

from corpora import creating, permissions, writing
from corpora.loading import Loader
from corpora.models import Corpus, Role
from corpora.store import layout
from corpora.versions import Version, newest
from formats.model import File
from jobs.running import Running
from language.errors import BadInput
from uploads import log, staging
from uploads.conversion import Conversion
from uploads.models import Original, Upload
from uploads.parameters import Parameters
from uploads.tally import Tally


def run(running: Running) -> None:
    upload = Upload.objects.filter(pk=running.params["upload"]).first()
    if upload is None:
        raise BadInput("the upload has been discarded")
    corpus, parameters = upload.target, Parameters(**running.params["parameters"])
    if running.job.attempts > 1 and log.is_committed(upload, running.job):
        _finish(running, upload, parameters, newest(corpus))
        return
    _check_access(running, corpus)
    running.progress(0, "Reading")
    files = staging.files_of(upload, running.scratch)
    running.warn(_duplicates(upload))
    conversion = Conversion(running, upload, parameters)
    if parameters.review:
        conversion.read(files)
        running.review(f"{conversion.tally.summary} found; nothing is saved yet.")
    _finish(running, upload, parameters, _commit(conversion, files))


def _commit(conversion: Conversion, files: Sequence[File]) -> Version:
    running, upload = conversion.running, conversion.upload
    corpus = upload.target
    with (
        corpus.repository() as repository,
        repository.batch() as batch,
        Loader(batch, corpus.index_path, running.scratch) as conversion.loader,
    ):
        conversion.read(files)
        shards = conversion.loader.finish()
        for original, file in zip(upload.originals.all(), files, strict=True):
            batch.put_file(original.path, file.path, original.sha256)
        batch.put(layout.log_path(upload.number), log.text(upload, conversion.parameters, running))
        running.progress(0.98, "Saving")
        _check_access(running, corpus)
        running.checkpoint()
        batch.publish()
        with writing.draft(corpus, batch=batch) as draft:
            draft.shards = shards
            # A reconversion replaces the documents that the upload gave before.
            before = (files for key, files in draft.parts.items() if key.upload == upload.number)
            for path in set(chain.from_iterable(before)) - batch.changes.keys():
                batch.remove(path)
            verb = "Convert again" if upload.imported else "Add"
            assert running.viewer.user
            return draft.commit(running.viewer.user, f"{verb} {upload}")


def _finish(running: Running, upload: Upload, parameters: Parameters, version: Version) -> None:
    """Everything after the commit, which a job that was killed just then does on its next run."""
    corpus, tally = version.corpus, Tally()
    for document in version.snapshot.documents():
        if document.upload == upload.number:
            tally.counts.add(document.counts)
    with transaction.atomic():
        if corpus.pk is None:
            creating.save(corpus)
        upload.corpus, upload.new_corpus, upload.imported = corpus, {}, timezone.now()
        upload.parameters = parameters.model_dump(mode="json")
        upload.size = tally.counts.size
        upload.save()
    if corpus.summarised != version.commit and running.job.user:
        with writing.draft(corpus) as draft:
            writing.announce(Version(corpus, draft.base, draft.branch), running.job.user)
    staging.release(upload)
    running.message = f"Added {tally.summary} to {corpus}."


def _check_access(running: Running, corpus: Corpus) -> None:
    """The job may have waited long, so what held when it was started is asked again."""
    if corpus.pk is None:
        creating.check_name_is_free(corpus)
    if running.viewer.user is None or (
        corpus.pk and not permissions.allowed(running.viewer, Corpus, Role.EDITOR).contains(corpus)
    ):
        raise BadInput(f"you may no longer add to {corpus}")


def _duplicates(upload: Upload) -> Iterator[str]:
    earlier = Original.objects.filter(upload__corpus=upload.corpus, upload__imported__isnull=False)
    seen: dict[str, str] = {}
    for original in upload.originals.all():
        twins = earlier.filter(sha256=original.sha256).exclude(upload=upload)
        if twin := next((twin for twin in twins if log.read(twin.upload)), None):
            where = f"{twin}, upload {twin.upload.number}"
            yield f"{original}: the same file is in the corpus already ({where})"
        elif original.sha256 in seen:
            yield f"{original}: the same file is in this upload already ({seen[original.sha256]})"
        seen.setdefault(original.sha256, original.name)
