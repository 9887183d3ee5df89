"""The features that two similar sentences share: runs of five bytes of their lower-case UTF-8.

That is about a syllable in any script, so no language needs a rule of its own.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

WIDTH = 5
BUCKETS = 2**16
# A gram's lot is a number below this, drawn from its bytes. A sentence keeps those with low lots.
LOTS = 256
# About so many grams stand for a sentence, and at least a sixth of them for a long one.
KEPT = 28
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def padded(text: str) -> bytes:
    return f"  {text.lower()}  ".encode()


def hashed(content: bytes) -> tuple[NDArray[np.uint16], NDArray[np.uint8]]:
    """The bucket and the lot of the gram that starts at each byte."""
    windows: NDArray[np.uint64] = np.ndarray(len(content), "<u8", content + bytes(8), strides=(1,))
    mixed = (windows & np.uint64(256**WIDTH - 1)) * _MIXER
    mixed ^= mixed >> np.uint64(29)
    mixed *= _MIXER
    return (mixed >> np.uint64(48)).astype(np.uint16), (mixed >> np.uint64(40)).astype(np.uint8)


def highest_lot(lengths: NDArray[np.integer]) -> NDArray[np.uint8]:
    """The lots that sentences of these lengths, in characters, still keep."""
    lots = np.clip(LOTS * KEPT // np.maximum(lengths, 1), LOTS // 6, LOTS - 1)
    return np.asarray(lots, np.uint8)


def postings(texts: Sequence[str]) -> tuple[NDArray[np.uint32], NDArray[np.uint64]]:
    """Where each bucket starts in the second array, which lists the texts that are in it."""
    contents = list(map(padded, texts))
    sizes = np.fromiter(map(len, contents), np.int64, len(texts))
    buckets, lots = hashed(b"".join(contents))
    kept = lots <= np.repeat(highest_lot(np.fromiter(map(len, texts), np.int64)), sizes)
    for back in range(1, WIDTH):
        kept[np.cumsum(sizes) - back] = False
    rows = np.repeat(np.arange(len(texts), dtype=np.uint32), sizes)[kept]
    keys = np.sort(buckets[kept].astype(np.uint64) << np.uint64(32) | rows)
    keys = np.concatenate([keys[:1], keys[1:][keys[1:] != keys[:-1]]])
    counts = np.bincount((keys >> np.uint64(32)).astype(np.int64), minlength=BUCKETS)
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.uint32), keys & np.uint64(2**32 - 1)
