"""Moses and TSV: a pair a line. Text holds no tab and no line break, so nothing is quoted."""

from collections.abc import Callable, Iterable
from typing import BinaryIO

import polars as pl

from language import codes
from selections.exports.archive import Archive
from selections.exports.options import Options
from selections.exports.sections import Section


def write_moses(archive: Archive, section: Section, options: Options) -> None:
    for side, lang in zip(section.sides, section.langs, strict=True):
        batches: Iterable[pl.DataFrame] = section.batches([side])
        if options.tokenise:
            batches = map(_tokeniser(lang), batches)
        if options.lowercase:
            batches = (batch.select(_lowercase(pl.all(), lang)) for batch in batches)
        with archive.open(f"{section.name}.{lang}") as stream:
            write_lines(batches, stream)


def write_tsv(archive: Archive, section: Section, _: Options) -> None:
    with archive.open(f"{section.name}.tsv") as stream:
        write_lines(section.batches(section.sides), stream)


def write_lines(batches: Iterable[pl.DataFrame], stream: BinaryIO) -> None:
    for batch in batches:
        stream.write(
            batch.write_csv(include_header=False, separator="\t", quote_style="never").encode()
        )


def _tokeniser(lang: str) -> Callable[[pl.DataFrame], pl.DataFrame]:
    # It takes half a second to load.
    from sacremoses import MosesTokenizer

    tokenise = MosesTokenizer(codes.primary(lang)).tokenize
    return lambda batch: pl.DataFrame(
        {"text": [tokenise(text, return_str=True) or text for text in batch.to_series()]}
    )


def _lowercase(text: pl.Expr, lang: str) -> pl.Expr:
    if codes.primary(lang) in ("tr", "az"):
        text = text.str.replace_many({"I": "ı", "İ": "i"})
    return text.str.to_lowercase()
