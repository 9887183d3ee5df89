"""The aligner's model of words (`alignment.engine.translations`), in loops that scale to a corpus.

That is IBM model 1 in both directions at once, with a preference for the diagonal. The aligner
keeps several numbers for each meeting of two words; here each meeting costs four bytes.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from alignment.engine.arrays import Floats, Ints, compiled, offsets
from alignment.engine.words import Words

# These stand here because numba compiles them in, and its cache follows only this file.
# How steeply a partner counts less the further it stands from the diagonal.
DIAGONAL = 4.0
# The weight of having no partner.
NULL = 0.1
# Sightings that are added to two words of the same spelling, and to every word.
SAME = SMOOTH = 1.0


class Counts(NamedTuple):
    """How often each `source` word is translated by its `target`, and how often words are seen."""

    source: Ints
    target: Ints
    counts: Floats
    source_seen: Floats
    target_seen: Floats


def count(
    source: Words, target: Words, twins: Ints, rounds: int, progress: Callable[[float], None]
) -> Counts:
    """`twins` has, for each source word, the target word that is spelled the same, or -1."""
    source_seen = np.bincount(source.ids, minlength=len(twins)).astype(np.float64)
    target_seen = np.bincount(target.ids).astype(np.float64)
    widths, lengths = np.diff(target.starts), np.diff(source.starts)
    pair = np.repeat(np.arange(len(lengths)), lengths)
    rows = offsets(widths[pair])
    cells = np.empty(rows[-1], np.int32)
    order = np.argsort(source.ids, kind="stable")
    sides = source.ids, source.starts, target.ids, target.starts
    # Pages that are never written to take no memory.
    met, latest = np.empty((2, len(cells)), np.int32), np.full(len(target_seen), -1, np.int32)
    words, partners = met[:, : _number(order, pair, rows, cells, met, latest, *sides)]
    bonus = np.flatnonzero(twins[words] == partners)
    counts = np.ones(len(words), np.float32)
    room = np.empty((6, int((lengths * widths).max())))
    # The first pass knows no word yet, and only shares each word out over its pair.
    for done in range(rounds + 1):
        progress(done / (rounds + 1))
        fresh = np.zeros(len(words), np.float32)
        _expect(cells, counts, fresh, source_seen, target_seen, room, done == 0, *sides)
        counts = fresh
        if done < rounds:
            counts[bonus] += SAME
    return Counts(words, partners, counts, source_seen, target_seen)


@compiled
def _number(
    order: Ints,
    pair: Ints,
    rows: Ints,
    cells: Ints,
    met: Ints,
    entry: Ints,
    source: Ints,
    source_starts: Ints,
    target: Ints,
    target_starts: Ints,
) -> int:
    """Enter each two words that meet in `met`, once. Going word by word needs no hashing."""
    entries = first = 0
    word = -1
    for at in order:
        if source[at] != word:
            word, first = source[at], entries
        start = target_starts[pair[at]]
        for j in range(target_starts[pair[at] + 1] - start):
            partner = target[start + j]
            if entry[partner] < first:
                entry[partner] = entries
                met[0, entries], met[1, entries] = word, partner
                entries += 1
            cells[rows[at] + j] = entry[partner]
    return entries


@compiled
def _expect(
    cells: Ints,
    counts: Floats,
    fresh: Floats,
    source_seen: Floats,
    target_seen: Floats,
    room: Floats,
    blind: bool,
    source: Ints,
    source_starts: Ints,
    target: Ints,
    target_starts: Ints,
) -> None:
    """Add to `fresh` how far both directions agree on each meeting, given `counts`."""
    weights, rising, falling, given = room[0], room[1], room[2], room[3]
    columns, rows = room[4], room[5]
    cell = 0
    for pair in range(len(source_starts) - 1):
        s, t = source_starts[pair], target_starts[pair]
        n, m = source_starts[pair + 1] - s, target_starts[pair + 1] - t
        for j in range(m):
            rising[j] = np.exp(DIAGONAL * (j + 0.5) / m)
            falling[j] = 1 / rising[j]
            given[j] = 1 / (target_seen[target[t + j]] + SMOOTH)
            columns[j] = NULL * n * target_seen[target[t + j]] / len(target)
        for i in range(n):
            own = 1 / (source_seen[source[s + i]] + SMOOTH)
            up = np.exp(DIAGONAL * (i + 0.5) / n)
            down, row = 1 / up, NULL * m * source_seen[source[s + i]] / len(source)
            for j in range(m):
                near = min(up * falling[j], down * rising[j]) * (1 + DIAGONAL / 2)
                weights[i * m + j] = weight = counts[cells[cell + i * m + j]] * near
                columns[j] += weight * own
                row += weight * given[j]
            rows[i] = own / row
        for j in range(m):
            columns[j] = given[j] / columns[j]
        even = 1 / np.sqrt(n * m)
        for i in range(n):
            for j in range(m):
                weight = weights[i * m + j]
                share = weight * even if blind else weight * weight * rows[i] * columns[j]
                # Leaving out what is next to nothing saves a write to a far place in memory.
                if share > 1e-4:
                    fresh[cells[cell + i * m + j]] += share
        cell += n * m
