"""`corpushub dictionary`: print the translations that parallel text yields for each word."""

import argparse
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import chain, islice
from pathlib import Path

import polars as pl

from annotation.annotators.filling import filled
from annotation.engine import dictionaries, training
from annotation.engine.terms import Counted
from corpushub.commands.convert import local_file, read_units, warn
from formats.annotated import tbx
from formats.limits import Limits
from formats.model import Unit
from formats.options import Options
from formats.report import Report
from language import codes
from language.errors import BadInput

_MOST_ITERATIONS = 100


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE", help="a file, a Moses pair or an archive")
    add("--langs", default="", metavar="en,de", help="the words' language, then the translations'")
    add("--lemmas", action="store_true", help="count lemmas instead of words")
    add("--pos", default="", metavar="NOUN,VERB", help="only lemmas of these parts of speech")
    add("--annotator", default="builtin", help="for lemmas, where the text has no annotation")
    add("--synonyms", action="store_true", help="print each word's synonyms instead")
    add("--to", default="tsv", type=str.lower, choices=("tsv", "tbx"), help="the format to print")
    add("--iterations", default=training.ROUNDS, type=int, metavar="N", help="rounds of training")
    add("--encoding", metavar="E", help="the files' encoding, where the guess is wrong")


def run(arguments: argparse.Namespace) -> None:
    if not 1 <= arguments.iterations <= _MOST_ITERATIONS:
        raise BadInput(f"--iterations takes a number from 1 to {_MOST_ITERATIONS}")
    if arguments.synonyms and arguments.to == "tbx":
        raise BadInput("synonyms are printed only as tsv")
    pos = arguments.pos.replace(",", " ").split()
    counted = Counted.of("lemmas" if arguments.lemmas else "words", pos)
    options = Options(
        codes.parse_list(arguments.langs), arguments.encoding, limits=Limits.from_environment()
    )
    report = Report()
    with ExitStack() as stack:
        files = [local_file(path, stack) for path in arguments.files]
        units = read_units(files, options, report)
        if not (first := list(islice(units, 1))):
            raise BadInput("no pairs were found", files[0].name)
        if len(langs := options.langs or tuple(first[0].texts)) != 2:
            raise BadInput("a dictionary takes two languages, as in --langs en,de", files[0].name)
        units = chain(first, units)
        if counted.over == "lemmas":
            units = filled(units, langs, arguments.annotator)
        table = training.train(_terms(units, langs, counted), warn, rounds=arguments.iterations)
    counted.check(table)
    for warning in report.warnings():
        warn(warning)
    _print(table.lazy(), langs, arguments)


def _terms(
    units: Iterable[Unit], langs: Sequence[str], counted: Counted
) -> Iterator[list[list[str]]]:
    for unit in units:
        annotations = unit.annotations or {}
        yield [counted.spelled(unit.texts.get(lang, ""), annotations.get(lang)) for lang in langs]


def _print(table: pl.LazyFrame, langs: Sequence[str], arguments: argparse.Namespace) -> None:
    found = dictionaries.entries(table)
    if arguments.synonyms:
        found = dictionaries.synonyms(found, dictionaries.entries(dictionaries.turned(table)))
    if arguments.to == "tbx":
        tbx.write(dictionaries.terms(found), langs, sys.stdout.buffer)
    else:
        dictionaries.write_tsv(found, sys.stdout.buffer)
