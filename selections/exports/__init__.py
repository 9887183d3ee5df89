"""Exports: a zip with the kept pairs in one format, and a data card."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from language.errors import BadInput
from selections.engine.funnel import Run
from selections.engine.splits import Fates
from selections.exports import annotated, lines, parquet, tree, units
from selections.exports.archive import Archive, Map
from selections.exports.card import Card
from selections.exports.options import Options
from selections.exports.sections import Section, sections_of

Writer = Callable[[Archive, Sequence[Section], Options], None]


@dataclass(frozen=True)
class Format:
    title: str
    use: str
    write: Writer
    # It has the annotation of the text.
    words: bool = False


def _each(write: Callable[[Archive, Section, Options], None]) -> Writer:
    def write_all(archive: Archive, found: Sequence[Section], options: Options) -> None:
        for section in found:
            write(archive, section, options)

    return _with_blocks(write_all)


def _with_blocks(write: Writer) -> Writer:
    def write_all(archive: Archive, found: Sequence[Section], options: Options) -> None:
        write(archive, found, options)
        for section in found:
            if section.shuffled:
                with archive.open(f"{section.name}.blocks") as stream:
                    lines.write_lines(section.batches(["block"]), stream)

    return write_all


FORMATS = {
    "moses": Format("Moses", "a text file a language, for most trainers", _each(lines.write_moses)),
    "tsv": Format("TSV", "a pair a line", _each(lines.write_tsv)),
    "tmx": Format("TMX", "for translation tools", _each(units.write)),
    "xliff": Format("XLIFF", "for localisation tools", _each(units.write)),
    "xlsx": Format("Excel", "for reading and review", _each(units.write_whole)),
    "jsonl": Format("JSON Lines", "for Hugging Face and scripts", _each(units.write)),
    "parquet": Format("Parquet", "for Hugging Face and data frames", _each(parquet.write)),
    "xces": Format(
        "XCES",
        "for the OPUS tools",
        lambda archive, found, _: tree.write_selection(archive, found),
        words=True,
    ),
    "atmx": Format(
        "Annotated TMX", "words and tags in columns", _each(annotated.write_atmx), words=True
    ),
    "pltmx": Format(
        "Lemmatised TMX", "for tools that see only words", _each(annotated.write_pltmx), words=True
    ),
    "conllu": Format("CoNLL-U", "for treebank tools", _each(annotated.write_conllu), words=True),
    "factored": Format(
        "Factored Moses",
        "words with lemmas and tags",
        _with_blocks(annotated.write_factored),
        words=True,
    ),
    "cwb": Format("CWB", "for the Corpus Workbench", _with_blocks(annotated.write_cwb), words=True),
    "czeng": Format(
        "CzEng", "trees and aligned content words", _with_blocks(annotated.write_czeng), words=True
    ),
}


def check(options: Options) -> Options:
    name = options.format.strip().lower()
    if name not in FORMATS:
        raise BadInput(f"there is no format “{name[:40]}”; there are {', '.join(FORMATS)}")
    if (options.tokenise or options.lowercase) and name != "moses":
        raise BadInput("only a Moses export can be tokenised or lowercased")
    if options.factors and name != "factored":
        raise BadInput("only a factored export has factors")
    return options.with_settings(format=name)


def write(path: Path, scratch: Path, run: Run, fates: Fates, card: Card, share: Map = map) -> None:
    with Archive(path, scratch, share) as archive:
        found = sections_of(run, fates, scratch, words=FORMATS[card.options.format].words)
        FORMATS[card.options.format].write(archive, found, card.options)
        sizes = {section.name: section.size for section in found}
        archive.put("README.md", card.text(sizes, archive.checksums).encode())
