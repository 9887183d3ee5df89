"""Global replace: a further version of every draft that has some words."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.db import transaction

from accounts.viewer import Viewer
from corpora import permissions
from corpora.models import Role
from language.errors import BadInput
from language.text import clean
from workbench.models import Kind, Project, Proposal, Segment, Stage
from workbench.projects import assignments, phrases, proposals, syncing
from workbench.projects.paging import in_runs

MOST = 5000


@dataclass(frozen=True)
class Replacement:
    find: str
    replace: str
    match_case: bool = False
    whole_words: bool = True

    def applied(self, text: str) -> str:
        old, new = clean(self.find), clean(self.replace)
        return clean(phrases.replaced(text, old, new, case=self.match_case, whole=self.whole_words))


class Change(NamedTuple):
    segment: Segment
    before: Proposal
    text: str


def preview(viewer: Viewer, project: Project, replacement: Replacement) -> list[Change]:
    if not clean(replacement.find):
        raise BadInput("say what to find")
    found = []
    for change in _changes(viewer, project, replacement):
        found.append(change)
        if len(found) > MOST:
            raise BadInput(f"this would change more than {MOST:,} segments; find something longer")
    return found


def apply(viewer: Viewer, project: Project, replacement: Replacement) -> int:
    """A replacement is not a review, so each text keeps its origin, its stage and its readers."""
    changes = preview(viewer, project, replacement)
    kept = ("segment_id", "revision", "origin", "system", "score", "memory_id", "memory_version")
    new = [
        Proposal(
            text=proposals.checked_text(text),
            kind=Kind.REPLACED,
            author=viewer.user,
            **{name: getattr(before, name) for name in kept},
        )
        for _, before, text in changes
    ]
    with transaction.atomic():
        proposals.add(new)
        successors = {change.before.pk: one for change, one in zip(changes, new, strict=True)}
        accepted = list(project.segments.filter(stage=Stage.ACCEPTED, chosen__in=successors))
        for segment in accepted:
            segment.chosen = successors[segment.chosen_id or 0]
        syncing.save_all(accepted, ["chosen"])
    return len(changes)


def _changes(viewer: Viewer, project: Project, replacement: Replacement) -> Iterator[Change]:
    stages = [Stage.DRAFTED, Stage.EDITED]
    if permissions.role(viewer, project.corpus) >= Role.EDITOR:
        stages.append(Stage.ACCEPTED)
    segments = assignments.workable(viewer, project).filter(stage__in=stages)
    # SQLite ignores case in ASCII alone, so it narrows the search by those letters.
    letters = "".join(c if c.isascii() else "\n" for c in clean(replacement.find)).split("\n")
    having = Proposal.objects.filter(
        segment__project=project, text__icontains=max(letters, key=len)
    )
    sight = proposals.Sight(viewer)
    for run in in_runs(segments.filter(pk__in=having.values("segment"))):
        seen = sight.of(run)
        for segment in run:
            for best in proposals.ranked(project, segment, seen[segment.pk])[:1]:
                text = replacement.applied(best.text)
                unseen_choice = segment.chosen_id not in (None, best.pk)
                current = best.revision == segment.revision and not unseen_choice
                if current and text not in ("", best.text):
                    yield Change(segment, best, text)
