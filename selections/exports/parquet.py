"""Parquet in Hugging Face's translation layout: `translation` has a field for each language."""

from collections.abc import Iterator

import polars as pl

from selections.exports.archive import Archive
from selections.exports.options import Options
from selections.exports.sections import BATCH, Section


def write(archive: Archive, section: Section, _: Options) -> None:
    fields = (
        pl.col(side).alias(lang) for side, lang in zip(section.sides, section.langs, strict=True)
    )
    record = pl.struct(fields).alias("translation")
    paths = []
    # Polars writes one large file only from a query, so the batches wait on disk.
    for number, batch in enumerate(_at_least_one(section)):
        paths.append(archive.scratch / f"batch-{number}")
        batch.select(record).write_parquet(paths[-1], compression="lz4", statistics=False)
    whole = archive.scratch / "whole"
    query = pl.scan_parquet(paths, glob=False, hive_partitioning=False)
    query.sink_parquet(whole, row_group_size=BATCH, statistics=False)
    for path in paths:
        path.unlink()
    archive.move(f"{section.name}.parquet", whole)


def _at_least_one(section: Section) -> Iterator[pl.DataFrame]:
    yield from section.batches(section.sides)
    if not section.size:
        yield pl.DataFrame(schema=dict.fromkeys(section.sides, pl.String))
