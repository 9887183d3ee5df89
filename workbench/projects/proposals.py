"""Proposals: who may see which, which is the best draft, and how one is added or accepted."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db import transaction
from django.db.models import Case, Exists, Max, OuterRef, QuerySet, Value, When
from rapidfuzz import fuzz

from accounts.viewer import Viewer
from corpora import permissions
from corpora.models import Origin, Role
from language.errors import BadInput
from language.text import clean
from workbench import memories
from workbench.models import Kind, Project, Proposal, Segment, Stage
from workbench.projects import assignments
from workbench.scoring.scorer import LONGEST_SENTENCE

# A text that is this much like a machine's is taken to be a post-edit of it.
POST_EDITED_FROM = 50
WRITTEN = (Kind.PERSON, Kind.REPLACED)


class SourceChanged(BadInput):
    def __init__(self) -> None:
        super().__init__("The source has changed since. Check the translation against it again.")


class Sight:
    """One viewer's view of proposals. Those that hold a memory's text need access to it."""

    def __init__(self, viewer: Viewer) -> None:
        self.viewer = viewer
        self._readable: dict[memories.Memory, bool] = {}

    def sees(self, proposal: Proposal) -> bool:
        if proposal.score is None:
            return True
        if proposal.memory is None:
            return False
        memory = memories.Memory(proposal.memory, proposal.memory_version)
        if memory not in self._readable:
            self._readable[memory] = memories.may_read(self.viewer, memory)
        return self._readable[memory]

    def of(self, segments: Iterable[Segment]) -> dict[int, list[Proposal]]:
        """By the segment's id, oldest first."""
        found = Proposal.objects.filter(segment__in=[segment.pk for segment in segments])
        grouped = defaultdict(list)
        for proposal in filter(self.sees, found.prefetch_related("author", "memory__owner")):
            grouped[proposal.segment_id].append(proposal)
        return grouped


def ranked(project: Project, segment: Segment, proposals: Iterable[Proposal]) -> list[Proposal]:
    """The best draft first. Those for an earlier source come last."""
    engines = [*project.engines]

    def rank(proposal: Proposal) -> tuple[int, ...]:
        if proposal.kind in WRITTEN:
            merit = 0, 0
        elif proposal.score is not None:
            merit = 1 if proposal.score >= project.threshold else 3, -proposal.score
        else:
            merit = 2, [*engines, proposal.system].index(proposal.system)
        return -proposal.revision, proposal.pk != segment.chosen_id, *merit, -proposal.version

    return sorted(proposals, key=rank)


def draft(project: Project, segment: Segment, proposals: Iterable[Proposal]) -> str:
    """The text that a post-editor starts from."""
    if segment.stage == Stage.COMMITTED:
        return segment.translation
    return next((one.text for one in ranked(project, segment, proposals)), "")


@transaction.atomic
def add(new: Sequence[Proposal]) -> None:
    """Number and store proposals whose `revision` is set, and move their segments on."""
    segments = Segment.objects.filter(pk__in={proposal.segment_id for proposal in new})
    held = list(segments.select_for_update().values_list("pk", flat=True))
    existing = Proposal.objects.filter(segment__in=held).order_by()
    versions = dict(existing.values_list("segment").annotate(Max("version")))
    for proposal in new:
        proposal.version = versions[proposal.segment_id] = versions.get(proposal.segment_id, 0) + 1
    Proposal.objects.bulk_create(new)
    restage(segments.filter(stage__in=[Stage.OPEN, Stage.DRAFTED]))


def restage(segments: QuerySet[Segment]) -> None:
    """Give segments that are neither accepted nor committed the stage of their proposals."""
    current = Proposal.objects.filter(segment=OuterRef("pk"), revision=OuterRef("revision"))
    segments.update(
        stage=Case(
            When(Exists(current.filter(kind=Kind.PERSON)), Value(Stage.EDITED)),
            When(Exists(current), Value(Stage.DRAFTED)),
            default=Value(Stage.OPEN),
        )
    )


@transaction.atomic
def propose(
    viewer: Viewer, segment: Segment, typed: str, revision: int | None, *, accepting: bool = False
) -> Proposal:
    """Store a person's text. Accepting the text of a proposal that is there accepts that one."""
    assignments.require(viewer, segment)
    _hold(segment, revision)
    text = checked_text(typed)
    seen = Sight(viewer).of([segment])[segment.pk]
    current = [one for one in seen if one.revision == segment.revision]
    written = [one for one in current if one.kind in WRITTEN]
    # Only the newest is a repeat: going back to an older wording is a new version.
    repeats = current if accepting else [one for one in written[-1:] if one.kind == Kind.PERSON]
    proposal = next((one for one in reversed(repeats) if one.text == text), None)
    if proposal is None:
        proposal = written_by(viewer, segment, text, seen)
        add([proposal])
    if accepting:
        accept(viewer, segment, proposal)
    elif segment.stage == Stage.COMMITTED and text != segment.translation:
        Segment.objects.filter(pk=segment.pk).update(stage=Stage.EDITED, chosen=None)
    return proposal


def written_by(
    viewer: Viewer, segment: Segment, text: str, earlier: Iterable[Proposal]
) -> Proposal:
    """A person's proposal, not yet stored, with the origin that the earlier ones suggest."""
    automatic = (one for one in earlier if one.origin in (Origin.MACHINE, Origin.POST_EDITED))
    base = max(automatic, key=lambda one: fuzz.ratio(one.text, text), default=None)
    if base and fuzz.ratio(base.text, text) < POST_EDITED_FROM:
        base = None
    return Proposal(
        segment=segment,
        revision=segment.revision,
        text=text,
        kind=Kind.PERSON,
        origin=Origin.POST_EDITED if base else Origin.HUMAN,
        system=base.system if base else "",
        author=viewer.user,
    )


def numbered(viewer: Viewer, segment: Segment, version: int) -> Proposal:
    for proposal in Sight(viewer).of([segment])[segment.pk]:
        if proposal.version == version:
            return proposal
    raise BadInput(f"segment {segment.number:,} has no version {version}")


@transaction.atomic
def accept(viewer: Viewer, segment: Segment, proposal: Proposal) -> None:
    permissions.require(viewer, segment.project.corpus, Role.EDITOR)
    _hold(segment, proposal.revision)
    if (segment.stage, segment.chosen_id) != (Stage.COMMITTED, proposal.pk):
        Segment.objects.filter(pk=segment.pk).update(chosen=proposal, stage=Stage.ACCEPTED)


@transaction.atomic
def withdraw(viewer: Viewer, segment: Segment) -> None:
    """Take back an acceptance that has not been committed."""
    permissions.require(viewer, segment.project.corpus, Role.EDITOR)
    row = Segment.objects.filter(pk=segment.pk)
    if row.filter(stage=Stage.ACCEPTED).update(chosen=None, stage=Stage.COMMITTED):
        restage(row.filter(translation=""))


def checked_text(typed: str) -> str:
    if len(typed) > LONGEST_SENTENCE:
        raise BadInput(f"a translation may have at most {LONGEST_SENTENCE:,} characters")
    if not (text := clean(typed)):
        raise BadInput("the translation is empty")
    return text


def _hold(segment: Segment, revision: int | None) -> None:
    """Lock the segment, and see that it still is what the person saw."""
    fields = ["source", "former_source", "revision", "stage", "chosen", "translation"]
    segment.refresh_from_db(fields=fields, from_queryset=Segment.objects.select_for_update())
    if segment.stage == Stage.GONE:
        raise BadInput("this sentence has been removed from the corpus")
    if revision not in (None, segment.revision):
        raise SourceChanged
