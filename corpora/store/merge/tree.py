"""Merges whole states of a corpus. Only the parts that both sides changed are opened."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby

from corpora.store import edits, layout, relabelling, trees
from corpora.store.layout import PartKey
from corpora.store.merge import part as merging
from corpora.store.merge.choices import Choices, Conflict, Three
from corpora.store.parts import Files, Part, read_part
from corpora.store.repository import MAIN, Repository
from corpora.store.trees import Tree
from formats.xces import Text

Document = dict[PartKey, Files]


def common_base(repository: Repository, own: str, shared: str | None = None) -> str:
    """The newest state that both build on. The cost is that of the commits since then."""
    walks = [repository.history(own), repository.history(shared or repository.head(MAIN))]
    seen: list[dict[str, None]] = [{}, {}]
    while True:
        steps = [next(walk, None) for walk in walks]
        if not any(steps):
            raise LookupError("the versions have no common past")
        for known, step in zip(seen, steps, strict=True):
            if step:
                known.update(dict.fromkeys([step.id, *step.parents[1:]]))
        if not seen[0].keys().isdisjoint(seen[1]):
            return next(commit for commit in seen[0] if commit in seen[1])


class Merge:
    def __init__(
        self, repository: Repository, choices: Choices, store: Callable[[Part, Files], Files]
    ) -> None:
        """`store` writes a part that replaces some files, and returns its own."""
        self.repository, self.choices, self.store = repository, choices, store
        self._done: dict[str, Files] = {}

    def of(self, states: Three[Tree], progress: Callable[[float], None] = lambda _: None) -> Tree:
        """The result counts only if `choices` has nothing unsettled afterwards."""
        parts, others = (Three(*found) for found in zip(*map(trees.split, states), strict=True))
        tree = {
            path: blob
            for path in others.own | others.shared
            if (blob := Three(*(files.get(path) for files in others)).merged)
        }
        keys = sorted(parts.own | parts.shared | parts.base)
        done = 0
        for _, group in groupby(keys, key=lambda key: key.document):
            held = list(group)
            document = Three(*({k: state[k] for k in held if k in state} for state in parts))
            for files in self._document(document):
                tree.update(files)
                progress((done := done + 1) / len(keys))
        # A document that outlasts the removal of its upload keeps the upload's log and originals.
        orphans = {n for n in map(trees.upload_of, tree) if n and layout.log_path(n) not in tree}
        kept = others.shared | others.own
        return tree | {
            path: blob for path, blob in kept.items() if trees.upload_of(path) in orphans
        }

    def _document(self, states: Three[Document]) -> Iterator[Files]:
        if len(states.ahead) < 2:
            yield from states.merged.values()
        elif not all(states):
            yield from self._whole(states).values()
        else:
            for key in sorted(states.own | states.shared):
                files = Three(*(state.get(key, {}) for state in states))
                if (name := repr(files)) not in self._done:
                    self._done[name] = self._part(key, files)
                yield self._done[name]

    def _part(self, key: PartKey, files: Three[Files]) -> Files:
        if len(files.ahead) < 2:
            return files.merged
        read = [read_part(self.repository, state) if state else None for state in files]
        some = next(filter(None, read))
        blank = replace(some, texts={some.pivot: Text()}, links={}, alternatives={})
        try:
            part = merging.merge(Three(*(state or blank for state in read)), self.choices)
        except relabelling.Collision:
            return self._whole(files.map(lambda state: {key: state} if state else {})).get(key, {})
        return {} if edits.is_empty(part) else self.store(part, files.shared)

    def _whole(self, states: Three[Document]) -> Document:
        def describe() -> Conflict:
            files = next(iter((states.shared or states.own).values()))
            title = read_part(self.repository, files).header.get("title", "")
            kept = "The document is changed, and kept with those changes."
            own, shared = (kept if state else "The document is removed." for state in states[1:])
            return Conflict(title, Three("", own, shared))

        return states.of(self.choices.ask(states, describe))
