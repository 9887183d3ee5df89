"""Finds the sentences that a replacement touches, from the index."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from corpora.index import rows
from corpora.index.shards import Shard
from corpora.index.snapshot import Snapshot, Table, scan
from corpora.store.layout import PartKey
from corpora.store.replacing import Replacement
from language.text import clean

_SENTENCE = ["document", "part", "source_lang", "source_ids"]


def preview(
    snapshot: Snapshot, replacement: Replacement, limit: int
) -> tuple[int, list[dict[str, Any]]]:
    """How many sentences match, and the first few. An empty `after` is not carried out."""
    count, first = 0, list[dict[str, Any]]()
    for hits in _hits(snapshot, replacement):
        count += len(hits)
        shown = hits.head(limit - len(first)).select(
            id=pl.format("{}.{}.{}..{}.", *_SENTENCE),
            lang="source_lang",
            before="source",
            after=replacement.applied(pl.col("source")),
        )
        first += [row | {"after": clean(row["after"])} for row in shown.to_dicts()]
    return count, first


def parts(snapshot: Snapshot, replacement: Replacement) -> set[PartKey]:
    found = (hits.select("document", "part").unique() for hits in _hits(snapshot, replacement))
    return {key for hits in found for row in hits.iter_rows() if (key := PartKey.parse(*row))}


def _hits(snapshot: Snapshot, replacement: Replacement) -> Iterator[pl.DataFrame]:
    """A shard at a time, so that memory stays flat when every sentence matches."""
    condition = replacement.matches(pl.col("source"))
    if replacement.lang:
        condition &= pl.col("source_lang") == replacement.lang
    stored: dict[str, list[Table]] = {}
    for table in snapshot.everything():
        stored.setdefault(table.shard.name, []).append(table)
    for shard in snapshot.shards:
        sentences = _sentences(snapshot, shard, stored.get(shard.name, []))
        hits = sentences.select(*_SENTENCE, "source").filter(pl.col("source") != "", condition)
        yield hits.unique(_SENTENCE, maintain_order=True).collect()


def _sentences(snapshot: Snapshot, shard: Shard, stored: list[Table]) -> pl.LazyFrame:
    """Each sentence as a source. The tables of pairs serve if none joins two sentences."""
    if all(kind.endswith((" 1-1", " 1-0", " 0-1")) for kind in shard.counts.link_types):
        both = scan(stored)
        return pl.concat([both, both.rename(rows.SWAP).select(*rows.SCHEMA)])
    alone = (snapshot.table(shard, [lang]) for lang in shard.counts.sentences)
    return scan(list(filter(None, alone)))
