"""Shares the kept pairs out among train, dev and test, so that nothing held out is trained on."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from language.errors import BadInput
from selections.engine import chance
from selections.engine.chance import Mask, Positions
from selections.engine.measures import NEAR
from selections.engine.rows import Rows
from selections.recipes import Split

# For each row of the input: 0 if it is left out, or else the number of its section, from 1.
Fates = NDArray[np.uint8]
TRAIN, DEV, TEST = 1, 2, 3
# CzEng 0.9, sections 7.1 and 7.2.
BLOCK = 13
CZENG_PARTS = {"train": range(80), "dev": range(80, 90), "test": range(90, 100)}
CZENG_NAMES = {"train": "train", "dev": "dtest", "test": "etest"}


def sections(split: Split | None) -> dict[int, str]:
    """The name of each section that an export has, by its number."""
    if split and split.by == "czeng":
        return {
            number + 1: f"{CZENG_NAMES[part]}{number:02}"
            for part, numbers in CZENG_PARTS.items()
            for number in numbers
        }
    held_out = {DEV: "dev", TEST: "test"}.items()
    return {TRAIN: "train"} | {
        key: name for key, name in held_out if split and getattr(split, name)
    }


def in_part(fates: Fates, split: Split | None, part: str) -> Mask:
    """`part` is `train`, `dev`, `test` or `all`."""
    if part == "all":
        return fates > 0
    if split and split.by == "czeng":
        return (fates > CZENG_PARTS[part].start) & (fates <= CZENG_PARTS[part].stop)
    return np.equal(fates, {"train": TRAIN, "dev": DEV, "test": TEST}[part])


def assign(rows: Rows, split: Split | None) -> Fates:
    """The fate of each of `rows`. A training pair with a twin that is held out is left out."""
    if split is None or (split.by != "czeng" and not split.dev and not split.test):
        return np.full(len(rows), TRAIN, np.uint8)
    sizes = {DEV: _size(split.dev, len(rows)), TEST: _size(split.test, len(rows))}
    if split.by != "czeng" and (wanted := sum(sizes.values())) >= len(rows):
        raise BadInput(
            f"the split holds out {wanted:,} for dev and test, but the steps leave only "
            f"{len(rows):,}: ask for fewer, or for a share such as 0.05"
        )
    keys = rows.read(NEAR)
    if split.by == "pair":
        fates = _by_pair(rows, keys, sizes)
    elif split.by == "document":
        fates = _by_document(rows, sizes)
    else:
        fates = _by_block(rows)
    training = in_part(fates, split, "train")
    held_out = pl.concat([side.filter(~training) for side in keys]).implode()
    twins = keys.select(pl.any_horizontal(pl.all().is_in(held_out))).to_series().to_numpy()
    fates[training & twins] = 0
    if split.by != "czeng" and not (fates == TRAIN).any():
        raise BadInput(
            "the split leaves nothing to train on: all the rest differs from dev and test "
            "only in case, digits or punctuation"
        )
    return fates


def blocks(rows: Rows, breaks: Mask | None = None) -> Positions:
    """For each row, the place of the first row of its block: up to 13 that follow one another."""
    places = np.arange(len(rows))
    starts = (np.diff(rows.positions, prepend=-2) > 1) | (np.diff(rows.documents(), prepend=-1) > 0)
    if breaks is not None:
        starts |= breaks
    return places - (places - np.maximum.accumulate(places * starts)) % BLOCK


def _size(asked: float, total: int) -> int:
    return int(asked) if asked >= 1 or not asked else max(1, round(asked * total))


def _by_pair(rows: Rows, keys: pl.DataFrame, sizes: dict[int, int]) -> Fates:
    """Pairs without any twin are held out first, as they cost the training data nothing."""
    order = rows.draw("split") + _have_twins(keys)
    chosen = chance.lowest(order, sum(sizes.values()))
    fates = np.full(len(rows), TRAIN, np.uint8)
    fates[chosen[: sizes[TEST]]] = TEST
    fates[chosen[sizes[TEST] :]] = DEV
    return fates


def _have_twins(keys: pl.DataFrame) -> Mask:
    """Whether a row shares a side with another row, whichever side it is there."""
    first, *others = (side.to_numpy() for side in keys)
    # Sorting in place needs a fraction of the memory of a hash table.
    pooled = np.concatenate([first, *(side[side != first] for side in others)])
    pooled.sort()
    repeated = pl.Series(pooled[1:][pooled[1:] == pooled[:-1]]).unique().implode()
    return keys.select(pl.any_horizontal(pl.all().is_in(repeated))).to_series().to_numpy()


def _by_document(rows: Rows, sizes: dict[int, int]) -> Fates:
    """Whole documents in random order, passing over those far larger than what is missing."""
    documents = rows.documents()
    lengths = np.bincount(documents)
    if len(lengths) <= (needed := sum(map(bool, sizes.values()))):
        raise BadInput(
            f"a split by document needs at least {needed + 1} documents, "
            f"and the steps leave {len(lengths)}"
        )
    order = np.argsort(chance.draw(np.arange(len(lengths)), rows.setting.seed, "documents"))
    fates = np.full(len(lengths), TRAIN, np.uint8)
    # The largest document is never held out, so there is always something to train on.
    free = dict.fromkeys(order[order != lengths.argmax()].tolist())
    for fate in filter(sizes.get, (TEST, DEV)):
        needed -= 1
        missing = sizes[fate]
        for document in list(free):
            if lengths[document] <= 2 * missing and len(free) > needed:
                fates[document] = fate
                missing -= lengths[document]
                del free[document]
        if missing == sizes[fate]:
            smallest = min(free, key=lambda document: lengths[document])
            fates[smallest] = fate
            del free[smallest]
    return fates[documents]


def _by_block(rows: Rows) -> Fates:
    """Shuffled blocks are dealt to the 100 sections in turn."""
    firsts, block = np.unique(blocks(rows), return_inverse=True)
    rank = np.argsort(np.argsort(rows.where(firsts).draw("blocks"), kind="stable"))
    # Steps of 37 visit every section, and reach dev and test early when blocks are few.
    return (rank * 37 % 100 + 1).astype(np.uint8)[block]
