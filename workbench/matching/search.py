"""Finds the sentences most like a given one. The score is RapidFuzz's `ratio`, from 0 to 100."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray
from rapidfuzz import fuzz, process

from formats.output import batches
from workbench.matching import grams, shelf
from workbench.matching.shelf import Shelf

# Shelves that are open at once: about a million pairs. The next two numbers hold for each such run.
AT_ONCE = 128
# The rarest of the sentence's grams are looked up, until their lists add up to this.
POSTINGS = 60_000
# So many rows get their true score. A memory that has no more is searched in full.
CANDIDATES = 1000

Ints = NDArray[np.int64]


class Stock(NamedTuple):
    """One table of a memory."""

    memory: int
    path: str
    read: Callable[[], pl.DataFrame]
    # The rows that count, if not all do.
    kept: NDArray[np.bool_] | None = None


class Hit(NamedTuple):
    score: float
    source: str
    target: str
    origin: str
    memory: int
    pair: str


def search(stocks: Sequence[Stock], text: str, limit: int, least: float) -> list[Hit]:
    """The best first. A pair that is there several times counts once."""
    found: dict[tuple[str, str], Hit] = {}
    for run in batches(stocks, AT_ONCE) if text else ():
        own = set()
        for hit in _hits(run, text, least):
            found.setdefault((hit.source, hit.target), hit)
            own.add((hit.source, hit.target))
            if len(own) >= limit:
                break
    return sorted(found.values(), key=lambda hit: -hit.score)[:limit]


def _hits(stocks: Sequence[Stock], text: str, least: float) -> Iterator[Hit]:
    shelves = [shelf.opened(stock.path, stock.read) for stock in stocks]
    bounds = np.cumsum([0, *(len(one.lengths) for one in shelves)])
    places = _candidates(stocks, shelves, bounds, text, least)
    sources = [
        source
        for one, rows in zip(shelves, _by_shelf(places, bounds), strict=True)
        for source in one.sources(rows)
    ]
    scored = process.extract(text, sources, scorer=fuzz.ratio, score_cutoff=least, limit=None)
    for source, score, index in scored:
        number = int(np.searchsorted(bounds, places[index], "right")) - 1
        pair, origin, target = shelves[number].entry(places[index] - bounds[number])
        yield Hit(score, source, target, origin, stocks[number].memory, pair)


def _candidates(
    stocks: Sequence[Stock], shelves: Sequence[Shelf], bounds: Ints, text: str, least: float
) -> Ints:
    """Ascending places among the rows of all shelves."""
    if bounds[-1] <= CANDIDATES:
        places = np.arange(bounds[-1])
        return places[_lengths(stocks, shelves, bounds, places) > 0]
    places, shared, lots = _sharing(shelves, bounds, text)
    lengths = _lengths(stocks, shelves, bounds, places)
    total = lengths + len(text)
    possible = (200 * np.minimum(lengths, len(text)) >= least * total) & (lengths > 0)
    places, shared, lengths, total = (a[possible] for a in (places, shared, lengths, total))
    if len(places) <= CANDIDATES:
        return places
    # Of the grams that were looked up, a row can only have those whose lots it keeps.
    could_share = np.bincount(lots, minlength=grams.LOTS).cumsum()[grams.highest_lot(lengths)]
    alike = np.minimum(len(text) * shared / (could_share + 1), lengths)
    # Even unrelated text has about a third of its characters in common.
    estimate = (2 * alike + np.minimum(lengths, len(text))) / total
    return np.sort(places[np.argpartition(estimate, -CANDIDATES)[-CANDIDATES:]])


def _sharing(
    shelves: Sequence[Shelf], bounds: Ints, text: str
) -> tuple[Ints, Ints, NDArray[np.uint8]]:
    """The rows that have some of the text's rarer grams, how many, and the lots of those grams."""
    buckets, lots = grams.hashed(grams.padded(text))
    unique, firsts = np.unique(buckets[: 1 - grams.WIDTH], return_index=True)
    edges = unique.astype(np.int64) + np.array([[0], [1]])
    starts, ends = np.stack([one.starts[edges] for one in shelves], axis=1).astype(np.int64)
    listed = (ends - starts).sum(axis=0)
    # A gram that most rows leave out has a short list, however common it is.
    rarest = np.argsort(listed / _share_keeping(lots[firsts]), kind="stable")
    chosen = rarest[: max(3, int(np.searchsorted(listed[rarest].cumsum(), POSTINGS)))]
    starts, sizes = starts[:, chosen].ravel(), (ends - starts)[:, chosen].ravel()
    before = np.concatenate([[0], sizes.cumsum()])
    wanted = np.arange(before[-1]) + np.repeat(starts - before[:-1], sizes)
    cuts = before[:: len(chosen)]
    rows = [one.postings[wanted[a:b]] for one, (a, b) in zip(shelves, pairwise(cuts), strict=True)]
    found = np.concatenate(rows) + np.repeat(bounds[:-1].astype(np.uint32), np.diff(cuts))
    places, shared = np.unique(found, return_counts=True)
    return places.astype(np.int64), shared, lots[firsts][chosen]


def _share_keeping(lots: NDArray[np.uint8]) -> NDArray[np.float64]:
    """Roughly the share of a usual memory's text that is in rows which keep these lots."""
    return np.asarray(np.minimum(1, (grams.LOTS / 5 / (lots + 1.0)) ** 2), np.float64)


def _lengths(stocks: Sequence[Stock], shelves: Sequence[Shelf], bounds: Ints, places: Ints) -> Ints:
    """The length of the row at each place, or 0 if the row does not count."""
    found = [
        one.lengths[rows] if stock.kept is None else one.lengths[rows] * stock.kept[rows]
        for stock, one, rows in zip(stocks, shelves, _by_shelf(places, bounds), strict=True)
    ]
    return np.concatenate(found, dtype=np.int64)


def _by_shelf(places: Ints, bounds: Ints) -> Iterator[Ints]:
    cuts = pairwise(np.searchsorted(places, bounds).tolist())
    return (places[a:b] - start for (a, b), start in zip(cuts, bounds.tolist(), strict=False))
