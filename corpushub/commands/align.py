"""`corpushub align`: print two documents as sentence pairs, or as links."""

import argparse
import sys
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from alignment.engine.aligning import align, choose_method
from alignment.engine.embeddings import DEFAULT_MODEL
from alignment.engine.heap import align_pairs
from alignment.engine.links import numbered
from alignment.engine.methods import METHODS
from corpushub.commands.convert import local_file
from formats.decoding import head_of
from formats.documents import kind_of
from formats.flattening import units_of
from formats.limits import Limits
from formats.model import Bitext, Document, File, Sentence, Unit
from formats.moses import lines_of
from formats.options import Options
from formats.reading import read
from formats.report import Report
from formats.writing import WRITERS
from language import codes
from language.errors import BadInput
from language.text import clean


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", type=Path, metavar="A", help="a document")
    add("target", type=Path, metavar="B", help="its translation")
    add("--langs", required=True, metavar="de,fr", help="the languages of A and B")
    add("--pre-split", action="store_true", help="plain text in which each line is one sentence")
    add("--links", action="store_true", help="print sentence numbers, from 0, instead of text")
    add("--method", type=str.lower, choices=METHODS, help="the way to align")
    add("--model", metavar="NAME", help=f"align with these embeddings (neural: {DEFAULT_MODEL})")
    add("--encoding", metavar="E", help="the files' encoding, where the guess is wrong")


def run(arguments: argparse.Namespace) -> None:
    langs = codes.parse_list(arguments.langs)
    if len(langs) != 2:
        raise BadInput("--langs takes the languages of both documents, as in de,fr")
    choose_method([], [], arguments.method, arguments.model)
    options = Options(encoding=arguments.encoding, documents=True, limits=Limits.from_environment())
    report = Report()
    reader = _lines if arguments.pre_split else _document
    with ExitStack() as stack:
        source, target = (
            reader(local_file(path, stack), replace(options, langs=(lang,)), report)
            for path, lang in zip((arguments.source, arguments.target), langs, strict=True)
        )
    how = {"method": arguments.method, "model": arguments.model}
    if arguments.links:
        for link in align([*source.sentences], [*target.sentences], langs, **how):
            print(*(" ".join(map(str, side)) for side in (link.source, link.target)), sep="\t")
    else:
        if arguments.pre_split:
            links = align([*source.sentences], [*target.sentences], langs, **how)
            bitext = Bitext(source, target, numbered(links))
        else:
            [bitext] = align_pairs([(source, target)], langs, report, **how)
        units = (_without_blanks(unit) for unit in units_of(bitext, report))
        WRITERS["tsv"]((one for one in units if all(one.texts.values())), langs, sys.stdout.buffer)
    for warning in report.warnings():
        print(f"warning: {warning}", file=sys.stderr)


def _without_blanks(unit: Unit) -> Unit:
    """A blank line inside a link leaves a second space."""
    return Unit({lang: clean(text) for lang, text in unit.texts.items()})


def _lines(file: File, options: Options, report: Report) -> Document:
    if kind_of(file, head_of(file)) not in ("text", "html", "xml", "srt", "vtt"):
        raise BadInput("--pre-split takes plain text; leave it out to read this file", file.name)
    sentences = [Sentence(line) for line in lines_of(file, options.langs[0], options, report)]
    return Document(file.name, "text", options.langs[0], sentences)


def _document(file: File, options: Options, report: Report) -> Document:
    documents: list[Document] = []
    for item in read([file], options, report):
        if documents or not isinstance(item, Document):
            what = "several files" if documents else "text that is aligned already"
            raise BadInput(f"this holds {what}; use `corpushub convert`", file.name)
        documents.append(replace(item, sentences=[*item.sentences]))
    return documents[0]
