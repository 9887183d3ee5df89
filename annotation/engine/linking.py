"""Which terms of a pair translate each other, by a trained table."""

from collections.abc import Iterator, Sequence
from itertools import product

import polars as pl

from annotation.engine.terms import Terms

Links = list[tuple[int, int]]
# How much less a translation at the other end of the sentence counts, as an exponent.
_DIAGONAL = 2.0
# A term's best partner, whose own best is another, must be this likely its translation.
_ONE_WAY = 0.25
# What counts for a name or a number that is the same on both sides.
_SAME = 0.3
_WEAKEST = 0.002
_LARGEST_PAIR = 250_000
_CELLS_AT_ONCE = 500_000


def link(table: pl.DataFrame, pairs: Sequence[Sequence[Sequence[str]]]) -> list[Links]:
    """Two terms are linked if each is the other's best, or if one is sure of the other."""
    found: list[Links] = [[] for _ in pairs]
    for numbers in _runs(pairs):
        sides = [
            _terms(pairs, numbers, side, name) for side, name in enumerate(("source", "target"))
        ]
        for pair, source, target in _links(table, *sides).iter_rows():
            found[pair].append((source, target))
    return found


def link_words(table: pl.DataFrame, pairs: Sequence[Sequence[Terms]]) -> list[Links]:
    found = link(table, [(source.terms, target.terms) for source, target in pairs])
    return [of_words(own, s.edges, t.edges) for own, (s, t) in zip(found, pairs, strict=True)]


def of_words(links: Links, source_edges: Sequence[int], target_edges: Sequence[int]) -> Links:
    """The links of terms as links of their words."""
    return sorted(
        words
        for s, t in links
        for words in product(range(*source_edges[s : s + 2]), range(*target_edges[t : t + 2]))
    )


def _runs(pairs: Sequence[Sequence[Sequence[str]]]) -> Iterator[list[int]]:
    run, cells = [], 0
    for number, (source, target) in enumerate(pairs):
        if 0 < (size := len(source) * len(target)) <= _LARGEST_PAIR:
            run.append(number)
            if (cells := cells + size) > _CELLS_AT_ONCE:
                yield run
                run, cells = [], 0
    if run:
        yield run


def _terms(
    pairs: Sequence[Sequence[Sequence[str]]], numbers: Sequence[int], side: int, name: str
) -> pl.LazyFrame:
    columns = {
        "pair": [number for number in numbers for _ in pairs[number][side]],
        name: [term for number in numbers for term in pairs[number][side]],
    }
    at = pl.int_range(pl.len()).over("pair")
    place = (at + 0.5) / pl.len().over("pair")
    return pl.LazyFrame(columns).with_columns(at.alias(f"{name}_at"), place.alias(f"{name}_place"))


def _links(table: pl.DataFrame, sources: pl.LazyFrame, targets: pl.LazyFrame) -> pl.DataFrame:
    forward, backward = (pl.col("count") / pl.col(f"{side}_seen") for side in ("source", "target"))
    same = pl.col("source") == pl.col("target")
    strength = (forward * backward).sqrt().fill_null(0).clip(pl.when(same).then(_SAME).otherwise(0))
    near = (-_DIAGONAL * (pl.col("source_place") - pl.col("target_place")).abs()).exp()
    score = pl.col("score")
    best = [score == score.max().over("pair", f"{side}_at") for side in ("source", "target")]
    sure = (best[0] & (forward > _ONE_WAY)) | (best[1] & (backward > _ONE_WAY))
    return (
        sources.join(targets, "pair")
        .join(table.lazy(), ["source", "target"], how="left")
        .with_columns(score=strength * near)
        .filter(score > _WEAKEST)
        .filter((best[0] & best[1]) | sure)
        .select("pair", "source_at", "target_at")
        .sort(pl.all())
        .collect()
    )
