"""A shelf: one table of the index as a file that is mapped into memory and never parsed."""

import mmap
import os
from collections.abc import Callable, Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from corpora.index import sealed
from corpora.index.rows import PAIR_ID
from workbench.matching import grams

# Part of the file's name. Change it with the layout or the grams.
FORMAT = "match1"
COLUMNS = [
    *("document", "part", "source_lang", "target_lang", "source_ids", "target_ids"),
    *("source", "target", "origin", "banned"),
]


class Entry(NamedTuple):
    id: str
    origin: str
    target: str


class Shelf:
    def __init__(self, path: str) -> None:
        with Path(path).open("rb") as file:
            self._bytes = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        self._place = 0
        rows, listed = self._take(np.uint64, 2).tolist()
        # Every row's source, and then every row's entry.
        self._bounds = self._take(np.uint64, 2 * rows + 1)
        self.starts = self._take(np.uint32, grams.BUCKETS + 1)
        # In characters. A banned pair has none, and so matches nothing.
        self.lengths = self._take(np.int32, rows)
        self.postings = self._take(_row_type(rows), listed)

    def sources(self, rows: NDArray[np.integer]) -> list[str]:
        starts, ends = (self._bounds[rows + step] + self._place for step in (0, 1))
        content = self._bytes
        return [content[a:b].decode() for a, b in zip(starts.tolist(), ends.tolist(), strict=True)]

    def entry(self, row: int) -> Entry:
        (line,) = self.sources(np.array([len(self.lengths) + row]))
        return Entry(*line.split("\t", 2))

    def _take(self, kind: type[np.integer], count: int) -> NDArray[Any]:
        array = np.frombuffer(self._bytes, kind, count, self._place)
        self._place += array.nbytes
        return array


def opened(path: str, read: Callable[[], pl.DataFrame]) -> Shelf:
    """If the file is missing or damaged, `read` gives the `COLUMNS` to build it from."""
    try:
        # A search asks for a hundred files, which is too many to make a `Path` for each.
        status = os.stat(path)  # noqa: PTH116
        return _mapped(path, status.st_ino, status.st_mtime_ns, status.st_size)
    except FileNotFoundError:
        sealed.write(Path(path), b"".join(_contents(read())))
        return Shelf(path)


# Each mapping holds a file descriptor.
@lru_cache(maxsize=256)
def _mapped(path: str, *identity: int) -> Shelf:
    if not sealed.is_whole(Path(path)):
        raise FileNotFoundError(path)
    return Shelf(path)


def _contents(frame: pl.DataFrame) -> Iterable[bytes]:
    entry = pl.concat_str(PAIR_ID, pl.col("origin").fill_null("unknown"), "target", separator="\t")
    source = pl.when("banned").then(pl.lit("")).otherwise("source").alias("source")
    sources, entries = frame.select(source, entry)
    texts = pl.concat([sources, entries])
    starts, postings = grams.postings(sources.to_list())
    yield np.array([len(frame), len(postings)], np.uint64).tobytes()
    yield np.concatenate([[0], texts.str.len_bytes().to_numpy()]).cumsum(dtype=np.uint64).tobytes()
    yield starts.tobytes()
    yield sources.str.len_chars().to_numpy().astype(np.int32).tobytes()
    yield postings.astype(_row_type(len(frame))).tobytes()
    yield texts.str.join().item().encode()


def _row_type(rows: int) -> type[np.integer]:
    return np.uint16 if rows <= 2**16 else np.uint32
