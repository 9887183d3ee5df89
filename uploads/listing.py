"""Which uploads a corpus holds. Git decides, so removing and restoring need no bookkeeping."""

from pathlib import PurePosixPath

from django.db.models import QuerySet

from corpora.models import Corpus
from corpora.versions import Version
from jobs.models import State
from uploads.models import Upload


def numbers(version: Version) -> set[int]:
    with version.corpus.repository() as repository:
        return {int(PurePosixPath(path).stem) for path in repository.files(version.commit, "logs")}


def held(version: Version) -> QuerySet[Upload]:
    uploads = version.corpus.uploads.filter(imported__isnull=False)
    # Those that are gone are few, however many there are in all.
    gone = set(uploads.values_list("number", flat=True)) - numbers(version)
    return uploads.exclude(number__in=gone).select_related("user").prefetch_related("originals")


def unfinished(corpus: Corpus) -> QuerySet[Upload]:
    """Those that run, wait for a review, or have failed. Only editors see them."""
    states = [State.QUEUED, State.RUNNING, State.REVIEW, State.FAILED]
    uploads = corpus.uploads.filter(job__state__in=states)
    return uploads.select_related("user", "job").prefetch_related("originals")
