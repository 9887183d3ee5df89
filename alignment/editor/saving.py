"""Each action is a commit. Undo finds a person's last one in the history, so it keeps no state."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice

from django.http import Http404

from accounts.models import User
from accounts.viewer import Viewer
from alignment.editor import actions, stored, undoing
from alignment.editor.sheet import Conflict, Outcome, Sheet, Spot
from corpora import versions, writing
from corpora.store.layout import PartKey
from corpora.store.parts import Part
from corpora.store.repository import Revision
from corpora.versions import Version
from corpora.writing import Draft
from language.errors import BadInput

# So many commits back can an action be undone.
UNDO_REACH = 2000
_TAKES_BACK = re.compile(r"^Takes back: ([0-9a-f]{40})$", re.MULTILINE)


@contextmanager
def changing(viewer: Viewer, version: Version) -> Iterator[tuple[Draft, User]]:
    with writing.draft(version.corpus, versions.branch_to_change(viewer, version)) as draft:
        if draft.base is None or viewer.user is None:
            raise Http404
        yield draft, viewer.user


@dataclass(frozen=True)
class Saved:
    version: Version
    summary: str
    spot: Spot


@dataclass(frozen=True)
class Editing:
    """Somebody at work on one part's links to one language."""

    viewer: Viewer
    version: Version
    key: PartKey
    lang: str

    def sheet(self, commit: str | None = None) -> Sheet:
        """As it is in the version, or at an earlier commit that the viewer names."""
        corpus = self.version.corpus
        if commit is not None and commit != self.version.commit:
            if not re.fullmatch("[0-9a-f]{40}", commit):
                raise BadInput("base must be the id of the commit that was read")
            versions.at(self.viewer, corpus, commit)
        with corpus.repository() as repository:
            blobs = stored.files(repository, commit or self.version.commit, self.key)
            return stored.sheet(repository, blobs, self.lang)

    def perform(self, action: actions.Action, base: str) -> Saved:
        seen = self.sheet(base)
        with changing(self.viewer, self.version) as (draft, user):
            now = self._now(draft)
            earlier = None if seen.part is now.part else seen
            outcome = actions.apply(now, action._replace(by=user.username), earlier)
            version = self._commit(draft, user, outcome.part, outcome.summary)
        return Saved(version, outcome.summary, outcome.spot)

    def adopt(self, seen: Sheet, outcome: Outcome) -> Saved:
        """Save the links that a job found for the end of `seen`, unless that has changed."""
        kept = outcome.rows.start
        with changing(self.viewer, self.version) as (draft, user):
            now = self._now(draft)
            start = len(now.rows) - len(outcome.rows)
            if start < 0 or now.rows[start:] != seen.rows[kept:]:
                raise Conflict(actions.STALE)
            part = now.replacing(start, len(now.rows), outcome.part.links[self.lang][kept:])
            version = self._commit(draft, user, part, outcome.summary)
        return Saved(version, outcome.summary, outcome.spot)

    def undo(self) -> Saved:
        with changing(self.viewer, self.version) as (draft, user):
            now, last = self._now(draft), self._last_action(draft, user)
            before, after = (
                stored.part(draft.repository, stored.files(draft.repository, commit, self.key))
                for commit in (last.parents[0], last.id)
            )
            sheet = Sheet(undoing.take_back(before, after, now.part), self.lang)
            summary = f"Undo “{last.summary.partition(' in ')[0]}”"
            version = self._commit(draft, user, sheet.part, summary, f"\nTakes back: {last.id}")
        return Saved(version, summary, undoing.where(now, sheet))

    @property
    def _mark(self) -> str:
        return f"Links of: {self.key.stem} {self.lang}"

    def _now(self, draft: Draft) -> Sheet:
        blobs = draft.parts.get(self.key, {})
        return stored.sheet(draft.repository, blobs, self.lang)

    def _commit(
        self, draft: Draft, user: User, part: Part, summary: str, more: str = ""
    ) -> Version:
        draft.save(part)
        stored.remember(part, stored.after(draft.parts[self.key], draft.batch))
        message = f"{summary} in {part.header.get('title', self.key.slug)}\n\n{self._mark}{more}"
        commit = draft.commit(user, message).commit
        return Version(draft.corpus, commit, draft.branch, self.version.asked)

    def _last_action(self, draft: Draft, user: User) -> Revision:
        address, undone = writing.author_of(user).address, set()
        for revision in islice(draft.repository.history(draft.base), UNDO_REACH):
            if revision.author.address != address or len(revision.parents) != 1:
                continue
            if self._mark not in revision.message.split("\n")[1:]:
                continue
            if found := _TAKES_BACK.search(revision.message):
                undone.add(found[1])
            elif revision.id not in undone:
                return revision
        raise BadInput("you have no action here left to undo")
