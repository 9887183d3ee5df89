"""Array types, and compilation of the few loops that NumPy cannot express."""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.signedinteger[Any]]
Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]

P = ParamSpec("P")
R = TypeVar("R")


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """Compile on first use. numba keeps the code beside the source or in the user's cache."""
    numba_: Any = numba
    try:
        return cast(Callable[P, R], numba_.njit(cache=True, nogil=True)(function))
    except RuntimeError:
        # Neither place can be written, so each process compiles for itself.
        return cast(Callable[P, R], numba_.njit(nogil=True)(function))


def offsets(sizes: Ints | Flags) -> Ints:
    """Where each of consecutive runs starts, followed by where the last one ends."""
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64)


def ranges(starts: Ints, sizes: Ints) -> Ints:
    """Every `range(start, start + size)`, one after another."""
    edges = offsets(sizes)
    return np.arange(edges[-1]) + np.repeat(starts - edges[:-1], sizes)


def totals(groups: Ints, values: Floats, size: int) -> Floats:
    """The sum of the values in each of `size` groups."""
    return np.bincount(groups, values, size).astype(np.float64, copy=False)


def distinct(keys: Ints) -> tuple[Ints, Ints]:
    """The sorted distinct keys, which are not negative, and the place of each key among them."""
    bits = len(keys).bit_length()
    if not len(keys) or int(keys.max()).bit_length() + bits > 63:
        return np.unique(keys, return_inverse=True)
    # Sorting keys with their positions packed into them is several times faster than argsort.
    packed = np.sort(keys << bits | np.arange(len(keys)))
    ordered = packed >> bits
    new = np.concatenate([[True], ordered[1:] != ordered[:-1]])
    places = np.empty_like(keys)
    places[packed & ((1 << bits) - 1)] = np.cumsum(new) - 1
    return ordered[new], places
