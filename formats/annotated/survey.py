"""Which columns and regions some units have. Headers say so before the first unit."""

import pickle
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from tempfile import TemporaryFile
from typing import IO

from formats.annotated.words import of_spaces
from formats.model import Annotation, Unit
from formats.output import batches

_FIRST = ("lemma", "pos", "tag", "feats", "head", "deprel")


@dataclass
class Layout:
    """What one language has."""

    annotated: bool = False
    names: set[str] = field(default_factory=set)
    # The names of the attributes of each type of region.
    regions: dict[str, set[str]] = field(default_factory=dict)

    @property
    def columns(self) -> list[str]:
        return in_order(self.names)

    def add(self, annotation: Annotation) -> None:
        self.annotated = True
        self.names.update(*[word.attributes for word in annotation.words])
        for _, _, attributes in annotation.regions:
            self.regions.setdefault(attributes.get("type", "region"), set()).update(attributes)


def in_order(names: set[str]) -> list[str]:
    """The word, then the usual columns in their usual order, then the others."""
    return ["word", *(n for n in _FIRST if n in names), *sorted(names - {*_FIRST, "word", "id"})]


def annotation_of(unit: Unit, lang: str) -> Annotation:
    found = unit.annotations.get(lang) if unit.annotations else None
    return found if found and found.words else of_spaces(unit.texts.get(lang, ""))


class Survey:
    """The units wait on disk, and can be gone through any number of times, one after another."""

    def __init__(self, spool: IO[bytes], langs: Sequence[str]) -> None:
        self.layouts = {lang: Layout() for lang in langs}
        self._spool, self._batches = spool, 0

    def add(self, units: list[Unit]) -> None:
        for unit in units:
            for lang, annotation in (unit.annotations or {}).items():
                if lang in self.layouts:
                    self.layouts[lang].add(annotation)
        pickle.dump(units, self._spool)
        self._batches += 1

    def __iter__(self) -> Iterator[Unit]:
        self._spool.seek(0)
        for _ in range(self._batches):
            yield from pickle.load(self._spool)


@contextmanager
def surveyed(units: Iterable[Unit], langs: Sequence[str]) -> Iterator[Survey]:
    if isinstance(units, Survey):
        yield units
        return
    with TemporaryFile() as spool:
        survey = Survey(spool, langs)
        for batch in batches(units):
            survey.add(batch)
        yield survey
