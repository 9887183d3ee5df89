"""An upload's files on disk, from their arrival until they are committed or given up."""

import hashlib
import shutil
from collections.abc import Iterable, Sequence
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.core.files.uploadedfile import TemporaryUploadedFile, UploadedFile
from django.db.models import Q
from django.utils import timezone

from accounts.models import User
from corpora.store import disk, layout
from formats.model import File
from jobs import queue
from jobs.models import State
from language.errors import BadInput
from language.text import clean
from uploads import quota, transfers
from uploads.models import Original, Upload

# So long can a failed or unreviewed upload be tried again without sending it again.
KEPT = timedelta(days=7)


def arrived(user: User, sent: Sequence["UploadedFile[bytes]"], ids: Iterable[str]) -> list[File]:
    """The files that came with a request, then those that came ahead of it as transfers."""
    files = []
    for file in sent:
        assert isinstance(file, TemporaryUploadedFile)  # FILE_UPLOAD_HANDLERS has no other kind.
        files.append(File(file.name or "", Path(file.temporary_file_path())))
    files += transfers.finished(user, ids)
    quota.check(user, sum(file.path.stat().st_size for file in files))
    return files


def receive(upload: Upload, files: Sequence[File]) -> None:
    """Make these the upload's files, by moving them. They are safe on disk when this returns."""
    for original in upload.originals.all():
        original.staged.unlink(missing_ok=True)
    upload.originals.all().delete()
    taken: set[str] = set()
    for number, file in enumerate(files, 1):
        name = clean(file.name)[-255:] or "file"
        path = layout.raw_path(upload.number, name)
        if path.lower() in taken:
            # Two folders may each hold a file of this name.
            path = layout.raw_path(upload.number, name, copy=number)
        taken.add(path.lower())
        original = upload.originals.create(name=name, path=path, size=file.path.stat().st_size)
        disk.move_durably(file.path, original.staged)
    disk.sync(upload.folder.parent)


def files_of(upload: Upload, scratch: Path) -> list[File]:
    """The originals as local files: those that were sent, or copies from the repository."""
    files = []
    for original in upload.originals.all():
        path = original.staged
        if not path.exists():
            path = scratch / f"original-{original.pk}"
            _fetch(upload, original, path)
        if not original.sha256:
            with path.open("rb") as file:
                original.sha256 = hashlib.file_digest(file, "sha256").hexdigest()
            original.save(update_fields=["sha256"])
        files.append(File(original.name, path))
    return files


def _fetch(upload: Upload, original: Original, target: Path) -> None:
    if upload.corpus:
        with upload.corpus.repository() as repository:
            if blob := repository.find(repository.head(), original.path):
                with repository.open(blob) as source, target.open("wb") as copy:
                    shutil.copyfileobj(source, copy)
                return
    raise BadInput("the file is no longer here; upload it again", original.name)


def release(upload: Upload) -> None:
    shutil.rmtree(upload.folder, ignore_errors=True)


def release_corpus_to_be(upload: Upload) -> None:
    """A failed import leaves nothing of the corpus that it would have made."""
    if upload.corpus is None:
        shutil.rmtree(upload.target.repository_path, ignore_errors=True)
        shutil.rmtree(upload.target.index_path, ignore_errors=True)


def clear_abandoned() -> None:
    """Give up uploads that nobody has come back to, and delete files that no upload owns."""
    before = timezone.now() - KEPT
    for upload in Upload.objects.filter(job__state=State.REVIEW, job__created__lt=before):
        assert upload.job
        queue.cancel(upload.job)
    ended = Q(job__finished__lt=before) | Q(job=None, created__lt=before)
    Upload.objects.filter(ended, imported=None).delete()
    for folder in (settings.DATA_DIR / "uploads").glob("*"):
        old = folder.stat().st_mtime < (timezone.now() - timedelta(days=1)).timestamp()
        if old and not Upload.objects.filter(pk=folder.name, imported=None).exists():
            shutil.rmtree(folder, ignore_errors=True)
