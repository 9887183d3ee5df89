"""Moses and TSV: a pair a line. Text holds no tab and no line break, so nothing is quoted."""

import io
from collections.abc import Iterable
from typing import BinaryIO

import polars as pl

from language import codes
from selections.exports.archive import Archive, Map
from selections.exports.options import Options
from selections.exports.sections import Section


def write_moses(archive: Archive, section: Section, options: Options) -> None:
    for side, lang in zip(section.sides, section.langs, strict=True):
        tasks = ((batch, lang, options) for batch in section.batches([side]))
        # Only tokenising is slow enough to be worth sending to another process.
        spread: Map = archive.map if options.tokenise else map
        with archive.open(f"{section.name}.{lang}") as stream:
            stream.writelines(spread(render, tasks))


def render(task: tuple[pl.DataFrame, str, Options]) -> bytes:
    batch, lang, options = task
    if options.tokenise:
        batch = _tokenised(batch, lang)
    return _lines(batch.select(_lowercase(pl.all(), lang)) if options.lowercase else batch)


def write_tsv(archive: Archive, section: Section, _: Options) -> None:
    with archive.open(f"{section.name}.tsv") as stream:
        write_lines(section.batches(section.sides), stream)


def write_lines(batches: Iterable[pl.DataFrame], stream: BinaryIO) -> None:
    stream.writelines(map(_lines, batches))


def _lines(batch: pl.DataFrame) -> bytes:
    content = io.BytesIO()
    batch.write_csv(content, include_header=False, separator="\t", quote_style="never")
    return content.getvalue()


def _tokenised(batch: pl.DataFrame, lang: str) -> pl.DataFrame:
    # It takes half a second to load.
    from sacremoses import MosesTokenizer

    tokenise = MosesTokenizer(codes.primary(lang)).tokenize
    texts = batch.to_series().to_list()
    return pl.DataFrame({"text": [tokenise(text, return_str=True) or text for text in texts]})


def _lowercase(text: pl.Expr, lang: str) -> pl.Expr:
    if codes.primary(lang) in ("tr", "az"):
        text = text.str.replace_many({"I": "ı", "İ": "i"})
    return text.str.to_lowercase()
