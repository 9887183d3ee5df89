"""The columns that were read last, so that moving a threshold opens no file at all."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable

import polars as pl

MOST_BYTES = 96 * 2**20
_frames: OrderedDict[Hashable, pl.DataFrame] = OrderedDict()
_lock = threading.Lock()


def recall(key: Hashable, read: Callable[[], pl.DataFrame]) -> pl.DataFrame:
    """Files of the index are named by their content, so what is kept here is never stale."""
    with _lock:
        if key in _frames:
            _frames.move_to_end(key)
            return _frames[key]
    frame = read()
    if _size(frame) <= MOST_BYTES / 3:
        with _lock:
            _frames[key] = frame = frame.rechunk()
            while sum(map(_size, _frames.values())) > MOST_BYTES:
                _frames.popitem(last=False)
    return frame


def _size(frame: pl.DataFrame) -> float:
    # Polars' estimate leaves out the 16 bytes that lead to each string, and its own objects.
    strings = sum(dtype == pl.String for dtype in frame.dtypes)
    return frame.estimated_size() + 16 * strings * len(frame) + 2**16
