"""Deleting a resource so that nothing of it stays: rows, repository, index, jobs and downloads."""

import shutil
from collections.abc import Iterable
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from corpora import signals
from corpora.models import Erasure, Resource
from jobs import lease

# A job or request that was under way may write again before it notices. None takes this long.
WATCHED = timedelta(days=1)


def erase(resource: Resource) -> None:
    """Give it a corpus or a selection, not a bare `Resource`."""
    with transaction.atomic():
        answers = signals.erasing.send(type(resource), resource=resource)
        paths = resource.folders()
        for _, further in answers:
            paths += further if isinstance(further, list) else []
        for job in resource.jobs.all():
            paths.append(job.path)
            if job.lease and not lease.is_alive(job):
                paths.append(lease.folder(job.lease))
        # A job that finds its row gone stops as if cancelled.
        resource.jobs.all().delete()
        resource.delete()
        noted = [str(path.relative_to(settings.DATA_DIR)) for path in paths]
        Erasure.objects.create(paths=noted)
    _remove(paths)


def sweep() -> None:
    """Finish erasures that a kill cut short, or that a late writer undid."""
    for erasure in Erasure.objects.all():
        _remove(settings.DATA_DIR / path for path in erasure.paths)
        if erasure.created < timezone.now() - WATCHED:
            erasure.delete()


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink(missing_ok=True)
