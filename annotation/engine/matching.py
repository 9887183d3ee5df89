"""Where a query matches. All sentences advance together, a word at a time, with no backtracking."""

import numpy as np
import polars as pl

from annotation.engine.queries import Query
from annotation.engine.stored import END, PLACE, ROW, START


def matches(query: Query, words: pl.LazyFrame) -> pl.DataFrame:
    """`words` is from `stored.words_of`. A match is a row in `stored.PLACE`; they may overlap."""
    absent = query.names - set(words.collect_schema())
    conditions = [element.condition.alias(str(n)) for n, element in enumerate(query.elements)]
    filled = words.with_columns(pl.lit(None, pl.String).alias(name) for name in absent)
    frame = filled.select(*PLACE, *conditions).collect()
    rows, size = frame[ROW].to_numpy(), len(frame)
    opens = np.diff(rows, prepend=-1) != 0
    # The earliest word from which the elements so far lead up to each word; `size` for none.
    own = np.arange(size + 1, dtype=np.int32)
    reached = own.copy()
    for number, (_, least, most) in enumerate(query.elements):
        meets = frame[str(number)].to_numpy()
        following = reached.copy() if least == 0 else np.full_like(reached, size)
        for count in range(1, most + 1):
            # Nothing that has begun goes on into the next sentence, where it may begin anew.
            fresh = count == 1 and not any(earlier.least for earlier in query.elements[:number])
            starts = np.where(opens, own[:-1] if fresh else size, reached[:-1])
            reached = np.append(np.int32(size), np.where(meets, starts, size))
            if count >= least:
                np.minimum(following, reached, out=following)
            if (reached == size).all():
                break
        reached = following
    ends = np.flatnonzero(reached < own)
    return pl.DataFrame([frame[ROW][ends - 1], frame[START][reached[ends]], frame[END][ends - 1]])


def merged(spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
    found: list[tuple[int, int]] = []
    for start, end in sorted(spans):
        if found and start < found[-1][1]:
            found[-1] = found[-1][0], max(end, found[-1][1])
        else:
            found.append((start, end))
    return found
