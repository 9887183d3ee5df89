"""CzEng's export of some pairs, with the word alignment that they yield themselves."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import BinaryIO

from annotation.engine import linking, training
from annotation.engine.terms import Counted, Terms
from formats.annotated import czeng
from formats.annotated.survey import annotation_of, surveyed
from formats.model import Unit
from formats.output import batches, write_lines
from language.errors import BadInput


def write_czeng(
    units: Iterable[Unit],
    langs: Sequence[str],
    stream: BinaryIO,
    name: str,
    warn: Callable[[str], None],
    tick: Callable[[], None] = lambda: None,
) -> None:
    """The pairs are called `name-1`, `name-2` and so on."""
    if len(langs) != 2:
        raise BadInput("CzEng's format takes two languages")

    lemmas = Counted("lemmas")

    def sides(unit: Unit) -> list[Terms]:
        tick()
        return [lemmas.terms(unit.texts.get(k, ""), annotation_of(unit, k)) for k in langs]

    with surveyed(units, langs) as survey:
        table = training.train(([side.terms for side in sides(unit)] for unit in survey), warn)
        numbers = count(1)
        for batch in batches(survey, 2000):
            terms = list(map(sides, batch))
            links = linking.link(table, [(source.terms, target.terms) for source, target in terms])
            lines = (
                czeng.line(
                    f"{name}-{next(numbers)}", unit, langs, linking.of_words(own, s.edges, t.edges)
                )
                for unit, (s, t), own in zip(batch, terms, links, strict=True)
            )
            write_lines(lines, stream)
