"""From all that a memory holds to the languages that were asked for."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, islice
from typing import TypeVar

from formats.model import Memory, Unit
from formats.report import Report
from language import codes
from language.errors import BadInput

T = TypeVar("T")
_UNITS_SURVEYED = 200


def narrow(memory: Memory, langs: Sequence[str], report: Report) -> Memory:
    """Key units by `langs`, settle the source language, and fail if no unit is left."""
    held: dict[str, None] = {}
    units = _narrowed(memory, tuple(langs), held, report) if langs else iter(memory.units)
    if not (first := list(islice(units, _UNITS_SURVEYED))):
        raise BadInput(_why_nothing(memory.name, langs, held, report), memory.name)
    source = langs[0] if langs else _real_source(memory.source_lang, first)
    return replace(memory, source_lang=source, units=chain(first, units))


def _narrowed(
    memory: Memory, langs: tuple[str, ...], held: dict[str, None], report: Report
) -> Iterator[Unit]:
    fewest = min(len(langs), 2)
    for unit in memory.units:
        if (tags := tuple(unit.texts)) == langs:
            yield unit
            continue
        chosen, others = _choice(langs, tags)
        if len(chosen) < fewest:
            held.update(dict.fromkeys(tags))
            missing = " or ".join(lang for lang in langs if lang not in chosen)
            report.note("skipped", memory.name, f"a unit without text in {missing}")
            continue
        for tag in others:
            report.note("skipped", memory.name, f"a text in {tag}, which was not asked for")
        yield Unit(
            {lang: unit.texts[tag] for lang, tag in chosen.items()},
            unit.meta,
            _rekeyed(unit.variants, chosen),
            _rekeyed(unit.annotations, chosen),
        )


@lru_cache(maxsize=1024)
def _choice(langs: tuple[str, ...], tags: tuple[str, ...]) -> tuple[dict[str, str], list[str]]:
    chosen = {lang: tag for lang, tag in zip(langs, codes.pick(langs, tags), strict=True) if tag}
    return chosen, [tag for tag in tags if tag not in chosen.values()]


def _rekeyed(values: Mapping[str, T] | None, chosen: Mapping[str, str]) -> dict[str, T] | None:
    if not values:
        return None
    return {lang: values[tag] for lang, tag in chosen.items() if tag in values} or None


def _real_source(declared: str, units: Iterable[Unit]) -> str:
    """The tag that the units really use for the declared language, else their commonest."""
    tags = [tag for tag, _ in Counter(tag for unit in units for tag in unit.texts).most_common()]
    if declared in tags:
        return declared
    related = (tag for tag in tags if codes.primary(tag) == codes.primary(declared))
    return codes.pick([declared], tags)[0] or next(related, tags[0])


def _why_nothing(name: str, langs: Sequence[str], held: Iterable[str], report: Report) -> str:
    wanted = f"text in {' and '.join(langs)}" if langs else "text in two languages"
    if held:
        return f"no unit has {wanted}; the file's languages are {', '.join(held)}"
    skipped = [
        str(finding).removeprefix(f"{name}: ")
        for finding in report.findings.values()
        if finding.file == name and finding.kind == "skipped"
    ]
    if skipped:
        return f"no unit has {wanted}; {'; '.join(skipped[:4])}"
    return "the file is empty of translations: it has no units"
