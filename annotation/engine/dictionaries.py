"""Probabilistic translation dictionaries, and the synonyms that both directions yield together."""

from collections.abc import Iterator
from typing import BinaryIO

import polars as pl

from annotation.engine.terms import MARK
from formats.annotated.tbx import Term

# Less likely translations are left out.
LEAST = 0.005
# Words, rather than numbers and punctuation. None starts as a spreadsheet's formula does.
_WORD = r"^(?:[\p{N}][^\p{L}]*)?\p{L}"
_ORDER = (-pl.col("seen"), "word", "pos", -pl.col("probability"), "translation", "translation_pos")
_TURNED = {"source": "target", "target": "source"}
_TURNED |= {f"{side}_seen": f"{other}_seen" for side, other in _TURNED.items()}


def turned(table: pl.LazyFrame) -> pl.LazyFrame:
    return table.rename(_TURNED, strict=False)


def entries(table: pl.LazyFrame) -> pl.LazyFrame:
    """`word`, `pos`, `seen`, `translation` and `probability`: commonest word first, best first.

    What a word's probabilities lack of 1 is the chance that it has no translation.
    """
    source, target = (pl.col(side).str.splitn(MARK, 2).struct for side in ("source", "target"))
    # A word that is translated by several has more links than sightings.
    total = pl.max_horizontal("source_seen", pl.col("count").sum().over("source"))
    return (
        table.select(
            word=source.field("field_0"),
            pos=source.field("field_1"),
            seen=pl.col("source_seen"),
            translation=target.field("field_0"),
            translation_pos=target.field("field_1"),
            probability=pl.col("count") / total,
        )
        .filter(
            pl.col("probability") >= LEAST,
            pl.col("word").str.contains(_WORD),
            pl.col("translation").str.contains(_WORD),
            pl.col("pos").ne_missing(""),
            pl.col("translation_pos").ne_missing(""),
        )
        .sort(_ORDER)
    )


def synonyms(there: pl.LazyFrame, back: pl.LazyFrame) -> pl.LazyFrame:
    """Compose the `entries` of both directions. The columns are theirs."""
    both = there.join(
        back,
        left_on=["translation", "translation_pos"],
        right_on=["word", "pos"],
        nulls_equal=True,
        suffix="_back",
    )
    return (
        both.group_by(
            "word",
            "pos",
            "seen",
            translation="translation_back",
            translation_pos="translation_pos_back",
        )
        .agg(probability=(pl.col("probability") * pl.col("probability_back")).sum().round(9))
        .sort(_ORDER)
    )


def write_tsv(found: pl.LazyFrame, stream: BinaryIO) -> None:
    """Word, translation, probability, and then both parts of speech if some were chosen."""
    frame = found.collect()
    classes = ["pos", "translation_pos"] if frame["pos"].is_not_null().any() else []
    for batch in frame.select("word", "translation", "probability", *classes).iter_slices():
        text = batch.write_csv(
            include_header=False, separator="\t", quote_style="never", float_precision=4
        )
        stream.write(text.encode())


def terms(found: pl.LazyFrame) -> Iterator[Term]:
    columns = "word", "pos", "translation", "translation_pos", "probability"
    return (Term(*row) for row in found.select(columns).collect().iter_rows())
