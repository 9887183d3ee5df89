"""Random numbers that are the same on every machine, with every version of every library."""

import hashlib

import numpy as np
from numpy.typing import NDArray

Positions = NDArray[np.int64]
Mask = NDArray[np.bool_]


def draw(positions: Positions, seed: int, purpose: str) -> NDArray[np.float64]:
    """A number in [0, 1) for each position, by SplitMix64. Each purpose draws its own."""
    start = hashlib.sha256(f"{seed} {purpose}".encode()).digest()[:8]
    bits = positions.astype(np.uint64)
    bits *= np.uint64(0x9E3779B97F4A7C15)
    bits += np.uint64(int.from_bytes(start))
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        bits ^= bits >> np.uint64(shift)
        bits *= np.uint64(factor)
    bits ^= bits >> np.uint64(31)
    return (bits >> np.uint64(11)) / 2.0**53


def lowest(numbers: NDArray[np.float64], count: int) -> Positions:
    """The places of the `count` lowest numbers, lowest first. Of equal ones, the first wins."""
    if count == 0:
        return np.empty(0, np.int64)
    if count >= len(numbers):
        return np.argsort(numbers, kind="stable")
    places = np.flatnonzero(numbers <= np.partition(numbers, count - 1)[count - 1])
    return places[np.argsort(numbers[places], kind="stable")][:count]
