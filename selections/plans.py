"""A plan: a recipe with everything that it names pinned. It is a version's `selection.json`."""

import hashlib
from collections.abc import Iterator

from pydantic import BaseModel

from selections.recipes import Recipe


class PinnedCorpus(BaseModel):
    """A corpus as it was when it was pinned. Only `id` survives a change of name or owner."""

    id: int
    name: str
    commit: str
    licence: str
    provider: str

    @property
    def key(self) -> str:
        return f"{self.id}@{self.commit}"


class PinnedSelection(BaseModel):
    """The plan is copied, so that nothing is lost if that selection is deleted."""

    id: int
    name: str
    version: int
    public: bool
    plan: "Plan"


class Plan(BaseModel):
    recipe: Recipe
    # Both by `Source.key`.
    corpora: dict[str, PinnedCorpus] = {}
    selections: dict[str, PinnedSelection] = {}

    def as_text(self) -> str:
        return self.model_dump_json(indent=1, exclude_unset=True, exclude_none=True) + "\n"

    def digest(self) -> str:
        """Equal for plans that differ only in whether they spell out a default."""
        return hashlib.sha256(self.model_dump_json().encode()).hexdigest()

    def stretches(self) -> int:
        """How many times a corpus is read to run it."""
        return sum(
            1 if source.corpus else self.selections[source.key].plan.stretches()
            for source in self.recipe.references()
        )

    def depth(self) -> int:
        return 1 + max((other.plan.depth() for other in self.selections.values()), default=0)

    def walk(self) -> Iterator["Plan"]:
        """This plan, and those of all selections that it builds on."""
        yield self
        for selection in self.selections.values():
            yield from selection.plan.walk()

    def all_corpora(self) -> dict[str, PinnedCorpus]:
        """By `PinnedCorpus.key`."""
        return {corpus.key: corpus for plan in self.walk() for corpus in plan.corpora.values()}

    def text_corpora(self) -> Iterator[PinnedCorpus]:
        """The corpora that give text, rather than only serve to remove an overlap."""
        for source in self.recipe.sources:
            if source.corpus:
                yield self.corpora[source.key]
            else:
                yield from self.selections[source.key].plan.text_corpora()
