"""Corpora and selections as translation memories, for those who may read them now."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import NamedTuple
from uuid import UUID

import numpy as np
from django.db.models import Q, QuerySet

from accounts.viewer import Viewer
from corpora import permissions, versions
from corpora.models import Content, Corpus, Resource, Role
from corpora.store import wording
from language import codes
from language.errors import BadInput
from language.text import clean
from selections import access
from selections.engine.measures import digest
from selections.library import fates_of, run_of
from selections.models import Selection, Version
from workbench.matching import shelf, stocks
from workbench.matching.search import Stock, search

MOST_MEMORIES = 50
# Comparing takes time by the square of the length, so a longer text has no matches.
LONGEST = 5000


class Memory(NamedTuple):
    resource: Resource
    # A selection's version, whose sources decide who may read it.
    version: int | None = None


@dataclass(frozen=True)
class Match:
    asked: str
    # From 0 to 100. Only the very same text has 100.
    score: int
    source: str
    target: str
    origin: str
    memory: Memory
    # The pair's id in its corpus.
    pair: str

    @property
    def differences(self) -> list[wording.Piece]:
        """What turns the memory's source into the text that was asked for."""
        return wording.compare(self.source, self.asked)


class Memories:
    """Made for one request or job. What the viewer may not read is left out."""

    def __init__(
        self, viewer: Viewer, resources: Iterable[Resource], source: str, target: str
    ) -> None:
        self.open: list[Memory] = []
        self._stocks: list[Stock] = []
        for resource in resources:
            if resource.kind == Corpus.KIND:
                found = _of_corpus(viewer, resource, (source, target))
            else:
                found = _of_selection(viewer, resource, (source, target))
            if found:
                self._stocks += [stock._replace(memory=len(self.open)) for stock in found[1]]
                self.open.append(found[0])

    def __bool__(self) -> bool:
        """Whether there is any text in these languages."""
        return bool(self._stocks)

    def matches(self, text: str, limit: int = 5, least: float = 60) -> list[Match]:
        """The best first. A memory's first search builds its index."""
        text = clean(text)
        hits = search(self._stocks, text, limit, least) if len(text) <= LONGEST else []
        return [
            Match(text, int(score + 1e-9), source, target, origin, self.open[memory], pair)
            for score, source, target, origin, memory, pair in hits
        ]


def named(viewer: Viewer, corpora: Sequence[str], selections: Sequence[str]) -> list[Resource]:
    """From names such as `ana/manuals`."""
    if len(corpora) + len(selections) > MOST_MEMORIES:
        raise BadInput(f"choose at most {MOST_MEMORIES} memories")
    kinds: list[tuple[type[Resource], Sequence[str]]] = [(Corpus, corpora), (Selection, selections)]
    return [
        permissions.load(viewer, model, *name.partition("/")[::2], Role.READER)
        for model, names in kinds
        for name in dict.fromkeys(names)
    ]


def offered(viewer: Viewer, langs: Sequence[str] = ()) -> QuerySet[Resource]:
    """What a form can offer: the corpora that have these languages, and all selections."""
    found = permissions.allowed(viewer, Resource, Role.READER)
    for lang in map(codes.primary, langs):
        having = Content.objects.filter(Q(first=lang) | Q(first__startswith=f"{lang}-"), second="")
        found = found.filter(Q(pk__in=having.values("corpus")) | Q(kind=Selection.KIND))
    return found.order_by("kind", "owner__username", "name")


def may_read(viewer: Viewer, memory: Memory) -> bool:
    """For a match that was found earlier, perhaps by somebody else."""
    if memory.version is None:
        # Matches come from the shared version, whose past is open to all of its readers.
        return permissions.role(viewer, memory.resource) >= Role.READER
    version = Version.objects.filter(selection=memory.resource.pk, number=memory.version).first()
    return version is not None and access.may_read(viewer, version, Role.READER)


Found = tuple[Memory, list[Stock]] | None


def _of_corpus(viewer: Viewer, resource: Resource, langs: tuple[str, str]) -> Found:
    if not may_read(viewer, Memory(resource)):
        return None
    corpus = resource if isinstance(resource, Corpus) else Corpus.objects.get(pk=resource.pk)
    return Memory(resource), _corpus_stocks(
        corpus.key, corpus, versions.newest(corpus).commit, langs
    )


def _of_selection(viewer: Viewer, resource: Resource, langs: tuple[str, str]) -> Found:
    version = Version.objects.filter(selection=resource.pk).exclude(commit="").first()
    if not (version and access.may_read(viewer, version, Role.READER)):
        return None
    return Memory(resource, version.number), _selection_stocks(resource.key, version, langs)


# A database may give a deleted row's id to another, so `key` is part of what these are cached by.
@lru_cache(maxsize=64)
def _corpus_stocks(
    key: UUID, corpus: Corpus, commit: str | None, langs: tuple[str, str]
) -> list[Stock]:
    return list(map(stocks.of_table, versions.Version(corpus, commit).snapshot.tables(langs)))


@lru_cache(maxsize=16)
def _selection_stocks(key: UUID, version: Version, langs: tuple[str, str]) -> list[Stock]:
    own, fates = version.plan.recipe.langs, fates_of(version)
    picked = codes.pick(langs, own)
    if None in picked or fates is None:
        return []
    found = []
    for piece, places in run_of(version.plan).kept(fates).by_piece():
        swapped = piece.swapped != (picked[0] != own[0])
        whole = replace(piece, start=0, length=piece.table.rows, swapped=swapped)
        kept = np.zeros(whole.length, np.bool_)
        kept[places + piece.start] = True
        variant = ["swapped"] * swapped + [digest(piece.repairs)] * bool(piece.repairs)
        path = stocks.path_of(piece.table, *variant)
        found.append(Stock(0, path, partial(whole.read, shelf.COLUMNS), kept))
    return found
