"""The formats that have words. Text without annotation gets that of the built-in annotator."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial

import polars as pl

from annotation.annotators.filling import filled
from annotation.engine import stored
from formats import factored, tmx
from formats.annotated import conllu, cwb, pltmx
from formats.annotated.survey import Survey, surveyed
from formats.model import Unit
from formats.output import write_lines
from selections.exports.archive import Archive
from selections.exports.options import Options
from selections.exports.sections import Section


def units_of(section: Section) -> Iterator[Unit]:
    batches = section.batches([*section.sides, *stored.MARKUP])
    units = (unit for batch in batches for unit in stored.units_of(batch, section.langs))
    return filled(units, section.langs, tick=partial(section.advance, 0))


@contextmanager
def _surveyed(sections: Sequence[Section]) -> Iterator[list[Survey]]:
    """A section is read once, however many files come of it."""
    with ExitStack() as stack:
        yield [stack.enter_context(surveyed(units_of(one), one.langs)) for one in sections]


def write_atmx(archive: Archive, section: Section, _: Options) -> None:
    with archive.open(f"{section.name}.tmx") as stream:
        tmx.write_annotated(units_of(section), section.langs, stream)


def write_pltmx(archive: Archive, section: Section, _: Options) -> None:
    with archive.open(f"{section.name}.tmx") as stream:
        pltmx.write(units_of(section), section.langs, stream)


def write_conllu(archive: Archive, section: Section, _: Options) -> None:
    with surveyed(units_of(section), section.langs) as survey:
        for lang in section.langs:
            with archive.open(f"{section.name}.{lang}.conllu") as stream:
                conllu.write(survey, [lang], stream)


def write_factored(archive: Archive, sections: Sequence[Section], options: Options) -> None:
    """All files have the same factors, which `factors.txt` names."""
    with _surveyed(sections) as surveys:
        layouts = [layout for survey in surveys for layout in survey.layouts.values()]
        factors = factored.factors_of(layouts, options.factors.replace(",", " ").split())
        archive.put("factors.txt", f"{','.join(factors)}\n".encode())
        for section, survey in zip(sections, surveys, strict=True):
            for lang in section.langs:
                with archive.open(f"{section.name}.{lang}") as stream:
                    factored.write(survey, [lang], stream, factors)


def write_cwb(archive: Archive, sections: Sequence[Section], _: Options) -> None:
    script = ["#!/bin/sh", "set -e", 'cd "$(dirname "$0")"']
    for section in sections:
        name, langs = section.name, section.langs
        with surveyed(units_of(section), langs) as survey:
            for lang in langs:
                with archive.open(f"{name}.{lang}.vrt") as stream:
                    cwb.write(survey, [lang], stream)
                entry = cwb.registry_entry(name, lang, survey.layouts)
                archive.put(f"registry/{cwb.corpus_name(name, lang)}", entry.encode())
            if len(langs) == 2:
                with archive.open(f"{name}.align") as stream:
                    write_lines(cwb.alignment(survey, name, langs), stream)
            script += cwb.commands(name, survey.layouts) if section.size else []
    archive.put("encode.sh", "\n".join([*script, ""]).encode())


def write_czeng(archive: Archive, sections: Sequence[Section], _: Options) -> None:
    """Words are aligned by one model of all sections, as each of CzEng's hundred is small."""
    # This loads numba, which the web server has no use for.
    from annotation.engine import layers

    langs = sections[0].langs
    with _surveyed(sections) as surveys:
        units = (unit for survey in surveys for unit in survey)
        empty = not any(section.size for section in sections)
        table = pl.DataFrame() if empty else layers.learn(units, langs, lambda _: None)
        for section, survey in zip(sections, surveys, strict=True):
            with archive.open(f"{section.name}.export") as stream:
                layers.write_czeng(
                    survey, langs, stream, table, section.name, partial(section.advance, 0)
                )
