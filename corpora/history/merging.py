"""Merges in both directions. With conflicts, the job waits in the state `review` for choices."""

from collections.abc import Callable, Sequence
from typing import Any

from corpora import permissions, versions
from corpora.history import proposals
from corpora.history.models import Proposal
from corpora.history.rewriting import Plan, Rewrite
from corpora.models import Role
from corpora.store import layout, trees
from corpora.store.edits import Pair
from corpora.store.merge.choices import Choices, Conflict, Three
from corpora.store.merge.tree import Merge, common_base

MOST_PAIRS_SHOWN = 30


def update(work: Rewrite) -> str | None:
    """Bring the shared version's later changes into the person's own."""
    repository = work.repository
    with repository.lock():
        own, shared = repository.head(work.branch), repository.head()
        assert shared
        if own and common_base(repository, own, shared) == own:
            repository.move(work.branch, own, shared)
            return shared if own != shared else None
    merged = _merger(work)

    def plan(head: str) -> Plan:
        newest = repository.head()
        assert newest
        if common_base(repository, head, newest) == newest:
            return Plan(trees.read(repository, head))
        tree = merged(head, newest)
        # Left behind, the description would count as a change of the person's own.
        if readme := repository.find(newest, layout.README):
            tree[layout.README] = readme
        return Plan(tree, newest, merges=True)

    return work.commit(plan)


def merge(work: Rewrite, proposal: int, commit: str) -> str | None:
    """Merge the state `commit` of a proposal into the shared version."""
    viewer = work.running.viewer
    found = proposals.load(viewer, work.corpus, proposal)

    def check() -> None:
        permissions.require(viewer, work.corpus, Role.MANAGER)
        proposals.check_reviewed(proposals.load(viewer, work.corpus, proposal), commit)

    check()
    merged = _merger(work)
    return work.commit(
        lambda head: Plan(merged(commit, head), commit, merges=True),
        check,
        lambda made: _finish(work, found, commit, made),
    )


def finish_again(work: Rewrite, made: str, proposal: int, commit: str) -> None:
    """For a job that was killed just after its commit."""
    with work.repository.lock():
        for found in work.corpus.merge_proposals.filter(number=proposal):
            _finish(work, found, commit, made)


def _finish(work: Rewrite, proposal: Proposal, reviewed: str, made: str) -> None:
    """The author's version goes on from the merge, so that nothing is proposed twice."""
    branch = versions.own_branch(proposal.author)
    if work.repository.head(branch) == reviewed:
        work.repository.move(branch, reviewed, made)
    assert work.running.viewer.user
    proposal.close(Proposal.State.MERGED, work.running.viewer.user, merged_as=made)


def _merger(work: Rewrite) -> Callable[[str, str], trees.Tree]:
    running, repository = work.running, work.repository
    choices = Choices(running.params.get("chosen", {}))
    merging = Merge(repository, choices, work.store)

    def merged(own: str, shared: str) -> trees.Tree:
        commits = Three(common_base(repository, own, shared), own, shared)
        tree = merging.of(commits.map(lambda id: trees.read(repository, id)), work.progress)
        if count := len(choices.unsettled):
            running.result = {
                "unsettled": sorted(choices.unsettled),
                "conflicts": [_record(*entry) for entry in choices.described.items()],
            }
            running.review(f"{count:,} conflict{'s' * (count != 1)}; nothing is saved yet.")
        return tree

    return merged


def _record(name: str, conflict: Conflict) -> dict[str, Any]:
    states = conflict.states.map(_state)._asdict()
    return {"id": name, "title": conflict.title, **states}


def _state(state: Sequence[Pair] | str) -> dict[str, Any]:
    if isinstance(state, str):
        return {"note": state, "pairs": []}
    more = len(state) - MOST_PAIRS_SHOWN
    note = f"And {more:,} more." if more > 0 else "" if state else "Not there."
    return {"note": note, "pairs": [pair.record() for pair in state[:MOST_PAIRS_SHOWN]]}
