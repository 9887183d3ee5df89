"""What dictionaries are trained on: one state of a corpus, or of a kind that a higher app adds."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import polars as pl
from django.http import HttpRequest, HttpResponse

from accounts.viewer import Viewer
from annotation.engine import stored
from corpora import languages, permissions, versions
from corpora.models import Corpus, Resource, Role
from corpora.versions import Version
from corpora.views import frame


class Source(ABC):
    model: ClassVar[type[Resource]]
    # The query parameter that asks for a state, and the template that its pages extend.
    parameter: ClassVar[str]
    template: ClassVar[str]

    @classmethod
    @abstractmethod
    def open(cls, viewer: Viewer, resource: Any, state: str | None, needed: Role) -> Self:
        """Raise unless the viewer has the role now, and may read all the text of that state."""

    @property
    @abstractmethod
    def resource(self) -> Resource: ...

    @property
    @abstractmethod
    def state(self) -> str: ...

    @abstractmethod
    def corpora(self) -> list[int]:
        """The ids of those whose text this is."""

    @abstractmethod
    def languages(self) -> list[str]:
        """All that there are, the likeliest pair first."""

    @abstractmethod
    def has(self, langs: Sequence[str]) -> bool: ...

    @abstractmethod
    def pairs(self, langs: Sequence[str]) -> tuple[int, Iterator[pl.DataFrame]]:
        """For a job: the number of pairs, and their texts and `stored.MARKUP`."""

    @abstractmethod
    def show(
        self, request: HttpRequest, template: str, context: dict[str, Any], status: int = 200
    ) -> HttpResponse: ...


@dataclass
class OfCorpus(Source):
    version: Version

    model = Corpus
    parameter = "commit"
    template = "corpora/frame.html"

    @classmethod
    def open(cls, viewer: Viewer, resource: Corpus, state: str | None, needed: Role) -> Self:
        permissions.require(viewer, resource, needed)
        return cls(versions.at(viewer, resource, state))

    @property
    def resource(self) -> Corpus:
        return self.version.corpus

    @property
    def state(self) -> str:
        return self.version.commit or ""

    def corpora(self) -> list[int]:
        return [self.resource.pk]

    def languages(self) -> list[str]:
        snapshot = self.version.snapshot
        return list(
            dict.fromkeys([*languages.default(snapshot), *sorted(snapshot.counts.sentences)])
        )

    def has(self, langs: Sequence[str]) -> bool:
        return bool(self.version.snapshot.tables(langs))

    def pairs(self, langs: Sequence[str]) -> tuple[int, Iterator[pl.DataFrame]]:
        tables = self.version.snapshot.tables(langs)
        frames = (
            stored.with_markup(one.snapshot, one.shard, one.scan().select(stored.KEYS).collect())
            for one in tables
        )
        return sum(table.rows for table in tables), frames

    def show(
        self, request: HttpRequest, template: str, context: dict[str, Any], status: int = 200
    ) -> HttpResponse:
        return frame.show(request, self.version, template, context, status)


# By `Resource.kind`.
KINDS: dict[str, type[Source]] = {Corpus.KIND: OfCorpus}


def load(
    viewer: Viewer, kind: str, owner: str, name: str, state: str | None, needed: Role = Role.VISITOR
) -> Source:
    resource = permissions.load(viewer, KINDS[kind].model, owner, name, needed)
    return KINDS[kind].open(viewer, resource, state, needed)
