"""The job that writes a project's translations to its corpus, in one commit."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from corpora import writing
from corpora.models import Origin, Role
from corpora.store.layout import PartKey
from jobs.running import Running
from language import codes
from workbench.models import Project, Proposal, Segment, Stage
from workbench.projects import kinds, linking, proposals, syncing
from workbench.projects.linking import Slot, Translation
from workbench.projects.paging import in_runs
from workbench.projects.proposals import Sight

Take = Literal["accepted", "edited", "drafted"]
STAGES: dict[Take, list[Stage]] = {
    "accepted": [Stage.ACCEPTED],
    "edited": [Stage.ACCEPTED, Stage.EDITED],
    "drafted": [Stage.ACCEPTED, Stage.EDITED, Stage.DRAFTED],
}
CLOSED = "their text is from a memory that you may not read"
FUZZY = "their only draft is a fuzzy match, or one that you may not read"
CHANGED = "the corpus changed there in the meantime"
JOINED = "the translation in the corpus covers other sentences too; change it in the link editor"


class Written(NamedTuple):
    number: int
    # The proposal, if a person wrote or accepted it.
    chosen: int | None
    text: str


def run(running: Running) -> None:
    project = kinds.project_for(running, Role.EDITOR)
    user, sight = running.viewer.user, Sight(running.viewer)
    assert user
    due = project.segments.filter(stage__in=STAGES[running.params["take"]])
    skipped, written = Counter[str](), list[Written]()
    with syncing.locked(project):
        syncing.catch_up(project)
        keys = syncing.keys_of(due)
        with writing.draft(project.corpus) as draft:
            for done, key in enumerate(keys):
                running.progress(done / len(keys), "Writing the translations")
                picks = _picks(project, due, key, sight, skipped)
                written += _write(draft, project, key, picks, user.username, skipped)
            running.checkpoint()
            count = f"{len(written):,} segment{'s' * (len(written) != 1)}"
            version = draft.commit(user, f"Translate {count} into {codes.name(project.target)}")
        _note(project, written)
        syncing.catch_up(project)
    running.warn(f"{number:,} are left out: {why}" for why, number in skipped.items())
    running.result["commit"] = version.commit
    running.message = f"{count} went into the corpus."


def _picks(
    project: Project, due: QuerySet[Segment], key: PartKey, sight: Sight, skipped: Counter[str]
) -> Iterator[tuple[Segment, Proposal]]:
    """Whoever commits a memory's text must be able to read that memory."""
    for segments in in_runs(due.filter(document=key.document, part=key.number)):
        seen = sight.of(segments)
        for segment in segments:
            if segment.stage == Stage.ACCEPTED:
                usable = [one for one in seen[segment.pk] if one.pk == segment.chosen_id]
            else:
                current = (one for one in seen[segment.pk] if one.revision == segment.revision)
                usable = [one for one in current if one.score in (None, 100)]
            if usable:
                yield segment, proposals.ranked(project, segment, usable)[0]
            else:
                skipped[CLOSED if segment.stage == Stage.ACCEPTED else FUZZY] += 1


def _write(
    draft: writing.Draft,
    project: Project,
    key: PartKey,
    picks: Iterator[tuple[Segment, Proposal]],
    reviewer: str,
    skipped: Counter[str],
) -> list[Written]:
    part = draft.read(key) if key in draft.parts else None
    slots = linking.slots(part, project.source, project.target) if part else {}
    translations, written = {}, []
    for segment, proposal in picks:
        slot = slots.get(segment.anchor, Slot("", "", False))
        if slot[:2] != (segment.source, segment.translation):
            skipped[CHANGED] += 1
        elif not slot.free:
            skipped[JOINED] += 1
        else:
            accepted = segment.stage == Stage.ACCEPTED
            marks = {"approved": reviewer} if accepted else None
            translations[segment.anchor] = Translation(proposal.text, _meta(proposal), marks)
            chosen = proposal.pk if accepted or segment.stage == Stage.EDITED else None
            written.append(Written(segment.number, chosen, proposal.text))
    if part and translations:
        linking.put(part, project.target, translations)
        draft.save(part)
    return written


def _meta(proposal: Proposal) -> dict[str, str]:
    """A memory's name stays out: the corpus's readers may not be meant to know it."""
    author = proposal.author if proposal.kind in proposals.WRITTEN else None
    meta = {
        "origin": proposal.origin,
        "engine": proposal.system if proposal.origin != Origin.UNKNOWN else "",
        "creator": author.username if author else "",
        "created": f"{proposal.created:%Y-%m-%dT%H:%M:%SZ}",
    }
    return {name: value for name, value in meta.items() if value}


def _note(project: Project, written: Sequence[Written]) -> None:
    """If a kill comes before this, catching up finds the same translations in the corpus."""
    for start in range(0, len(written), 500):
        run = {one.number: one for one in written[start : start + 500]}
        with transaction.atomic():
            segments = list(project.segments.filter(number__in=run).select_for_update())
            for segment in segments:
                _, chosen, segment.translation = run[segment.number]
                # A reviewer may have accepted another proposal while the job ran.
                if segment.chosen_id in (None, chosen):
                    segment.stage, segment.chosen_id = Stage.COMMITTED, chosen
            syncing.save_all(segments, ["translation", "stage", "chosen"])
