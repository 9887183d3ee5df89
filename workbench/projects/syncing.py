"""Keeps a project's segments in step with its corpus, whoever changes that."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from itertools import count

from django.db import transaction
from django.db.models import Max, QuerySet

from corpora.store import disk, parts
from corpora.store.layout import PartKey
from workbench.models import Project, Segment, Stage
from workbench.projects import linking, proposals
from workbench.projects.linking import Slot

FIELDS = ["source", "revision", "former_source", "translation", "stage", "chosen"]


def locked(project: Project) -> AbstractContextManager[None]:
    """Hold this to catch up or to commit. Whoever needs both takes it before the writers' lock."""
    return disk.locked(project.corpus.repository_path / "workbench")


def catch_up(project: Project, progress: Callable[[float], None] = lambda _: None) -> int:
    """Read the parts that changed. Returns how many of their sentences cannot be translated."""
    row = Project.objects.filter(pk=project.pk)
    synced = row.values_list("synced", flat=True).first()
    with project.corpus.repository() as repository:
        head = repository.head() or ""
        if synced in (None, head):
            return 0
        before, now = (parts.list_parts(repository, commit or None) for commit in (synced, head))
        # After a run that is cut short, no commit describes the segments.
        row.update(synced="")
        known = before.keys() if synced else set(keys_of(project.segments.all()))
        changed = sorted(k for k in known | now.keys() if k not in now or before.get(k) != now[k])
        left_out, langs = 0, (project.source, project.target)
        for done, key in enumerate(changed):
            progress(done / len(changed))
            part = parts.read_part(repository, now[key]) if key in now else None
            _follow(project, key, linking.slots(part, *langs) if part else {})
            left_out += linking.unreachable(part, *langs) if part else 0
    row.update(synced=head)
    return left_out


def keys_of(segments: QuerySet[Segment]) -> list[PartKey]:
    found = segments.order_by().values_list("document", "part").distinct()
    return sorted(filter(None, (PartKey.parse(*names) for names in found)))


def save_all(segments: Sequence[Segment], fields: Iterable[str]) -> None:
    """An upsert, since `bulk_update` takes seconds for the rows of one part."""
    Segment.objects.bulk_create(
        segments, 1000, update_conflicts=True, update_fields=list(fields), unique_fields=["id"]
    )


@transaction.atomic
def _follow(project: Project, key: PartKey, slots: Mapping[str, Slot]) -> None:
    place = {"document": key.document, "part": key.number}
    known = {one.anchor: one for one in project.segments.filter(**place).select_for_update()}
    changed = [one for anchor, one in known.items() if _amend(one, slots.get(anchor))]
    save_all(changed, FIELDS)
    if changed:
        proposals.restage(project.segments.filter(**place, stage=Stage.OPEN))
    numbers = count((project.segments.aggregate(last=Max("number"))["last"] or 0) + 1)
    new = (
        Segment(
            project=project,
            number=next(numbers),
            anchor=anchor,
            source=slot.source,
            translation=slot.translation,
            stage=Stage.COMMITTED if slot.translation else Stage.OPEN,
            **place,
        )
        for anchor, slot in slots.items()
        if anchor not in known
    )
    Segment.objects.bulk_create(new, 1000)


def _amend(segment: Segment, slot: Slot | None) -> bool:
    """An acceptance holds only for the source and the translation that the reviewer saw."""
    gone = segment.stage == Stage.GONE
    if slot is None:
        segment.stage, segment.chosen_id = Stage.GONE, None
        return not gone
    if not gone and (segment.source, segment.translation) == slot[:2]:
        return False
    if segment.source != slot.source:
        segment.former_source, segment.source = segment.source, slot.source
        segment.revision += 1
    segment.translation, segment.chosen_id = slot.translation, None
    segment.stage = Stage.COMMITTED if slot.translation else Stage.OPEN
    return True
