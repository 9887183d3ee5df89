"""CzEng's export of some pairs, with the word alignment that they yield themselves."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import BinaryIO

import polars as pl

from annotation.engine import linking, training
from annotation.engine.terms import Counted, Terms
from formats.annotated import czeng
from formats.annotated.survey import annotation_of
from formats.model import Unit
from formats.output import batches, write_lines
from language.errors import BadInput

_LEMMAS = Counted("lemmas")


def learn(units: Iterable[Unit], langs: Sequence[str], warn: Callable[[str], None]) -> pl.DataFrame:
    if len(langs) != 2:
        raise BadInput("CzEng's format takes two languages")
    return training.train(([side.terms for side in _sides(u, langs)] for u in units), warn)


def write_czeng(
    units: Iterable[Unit],
    langs: Sequence[str],
    stream: BinaryIO,
    table: pl.DataFrame,
    name: str,
    tick: Callable[[], None] = lambda: None,
) -> None:
    """`table` is what `learn` gave. The pairs are called `name-1`, `name-2` and so on."""
    numbers = count(1)
    for batch in batches(units, 2000):
        tick()
        links = linking.link_words(table, [_sides(unit, langs) for unit in batch])
        lines = (
            czeng.line(f"{name}-{next(numbers)}", unit, langs, own)
            for unit, own in zip(batch, links, strict=True)
        )
        write_lines(lines, stream)


def _sides(unit: Unit, langs: Sequence[str]) -> list[Terms]:
    return [_LEMMAS.terms(unit.texts.get(lang, ""), annotation_of(unit, lang)) for lang in langs]
