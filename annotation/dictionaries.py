"""Trained dictionaries: who may open one, and how one is begun and removed."""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404

from accounts.viewer import Viewer
from annotation import sources
from annotation.engine.terms import Counted
from annotation.models import Dictionary
from annotation.sources import Source
from corpora import permissions
from corpora.models import Resource, Role
from jobs import queue
from jobs.kinds import JobKind
from jobs.models import Job
from language import codes
from language.errors import BadInput


def source_of(viewer: Viewer, dictionary: Dictionary, needed: Role = Role.VISITOR) -> Source:
    """A dictionary quotes its source, so it is open only to those who may read that now."""
    kind = sources.KINDS[dictionary.resource.kind]
    resource = kind.model._default_manager.select_related("owner").get(pk=dictionary.resource_id)
    return kind.open(viewer, resource, dictionary.state, needed)


def may_open(viewer: Viewer, dictionary: Dictionary | None, needed: Role = Role.VISITOR) -> bool:
    with suppress(Http404, PermissionDenied):
        return bool(dictionary and source_of(viewer, dictionary, needed))
    return False


def load(viewer: Viewer, id: UUID, needed: Role = Role.VISITOR) -> tuple[Dictionary, Source]:
    with suppress(Dictionary.DoesNotExist, Http404):
        dictionary = Dictionary.objects.get(pk=id)
        return dictionary, source_of(viewer, dictionary, needed)
    raise Http404("There is no such dictionary, or you may not read it.")


def readable(viewer: Viewer, resource: Resource) -> Iterator[Dictionary]:
    """Newest first."""
    held = resource.dictionaries.select_related("job")
    return (dictionary for dictionary in held if may_open(viewer, dictionary))


def start(viewer: Viewer, source: Source, langs: Sequence[str], counted: Counted) -> Dictionary:
    permissions.require(viewer, source.resource, Role.EDITOR)
    held = source.languages()
    if len(langs := langs or held) != 2:
        raise BadInput(
            f"a dictionary takes two languages, and there are: {', '.join(held) or 'none'}"
        )
    if not source.has(langs):
        raise BadInput(f"{source.resource} has no pairs in {' and '.join(map(codes.name, langs))}")
    with transaction.atomic():
        dictionary = Dictionary.objects.create(
            resource=source.resource,
            state=source.state,
            source_lang=langs[0],
            target_lang=langs[1],
            over=counted.over,
            pos=counted.pos,
        )
        dictionary.quoted.set([source.resource.pk, *source.corpora()])
        params = {"dictionary": str(dictionary.id)}
        dictionary.job = queue.start(TRAIN, viewer, params, str(source.resource))
        dictionary.job.resources.add(source.resource)
        dictionary.save()
    return dictionary


def remove(dictionary: Dictionary) -> None:
    if dictionary.job:
        queue.cancel(dictionary.job)
    folder = dictionary.folder.path
    dictionary.delete()
    shutil.rmtree(folder, ignore_errors=True)


def erase_with(resource: Resource, **_: Any) -> list[Path]:
    quoting = list(resource.quoting_dictionaries.all())
    Dictionary.objects.filter(pk__in=[one.pk for one in quoting]).delete()
    return [one.folder.path for one in quoting]


def of_job(job: Job) -> Dictionary | None:
    return Dictionary.objects.filter(pk=job.params["dictionary"]).first()


TRAIN = JobKind(
    "dictionary",
    "Train a dictionary on",
    "annotation.training.run",
    may_see=lambda viewer, job: may_open(viewer, of_job(job)),
    may_cancel=lambda viewer, job: may_open(viewer, of_job(job), Role.EDITOR),
    next_url=lambda job: found.get_absolute_url() if (found := of_job(job)) else None,
)
