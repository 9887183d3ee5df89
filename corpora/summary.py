"""Copies a corpus's sizes into the database, so that the catalogue opens no repository."""

from contextlib import suppress

from django.db import OperationalError, transaction

from corpora.index.counts import Counts
from corpora.models import Content, Corpus
from corpora.versions import Version


def contents(counts: Counts) -> dict[tuple[str, str], int]:
    """The rows of `Content`, by their two languages."""
    found = {(lang, ""): count for lang, count in counts.sentences.items()}
    for pair, count in counts.pairs.items():
        first, second = pair.split("/")
        found[first, second] = count
    return found


def refresh(version: Version) -> None:
    """`version` is the newest shared one. Hold the repository's lock, so that it stays that."""
    corpus, counts = version.corpus, version.snapshot.counts
    corpus.summarised = version.commit or ""
    corpus.size = counts.size
    corpus.origins = f",{','.join(sorted(counts.origins))},"
    wanted = contents(counts)
    with transaction.atomic():
        corpus.save(update_fields=["summarised", "size", "origins", "updated"])
        if wanted != stored(corpus):
            Content.objects.filter(corpus=corpus).delete()
            Content.objects.bulk_create(
                Content(corpus=corpus, first=first, second=second, count=count)
                for (first, second), count in wanted.items()
            )


def stored(corpus: Corpus) -> dict[tuple[str, str], int]:
    rows = Content.objects.filter(corpus=corpus)
    return {(row.first, row.second): row.count for row in rows}


def catch_up(corpus: Corpus) -> None:
    """Mend the summary after a writer was killed between its commit and the database."""
    with corpus.repository() as repository:
        if (repository.head() or "") != corpus.summarised:
            # On a full disk, people read on with the old counts.
            with repository.lock(), suppress(OperationalError):
                refresh(Version(corpus, repository.head()))
