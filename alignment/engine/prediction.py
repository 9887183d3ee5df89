"""How much better than chance the words of one side predict the words of the other.

Each word of a translation is taken to come either from a random word of the original, through
the table, or from the language at large. Against the latter alone, a word that was predicted is
evidence for a link, the more so the rarer it is, and a prediction that fails is evidence against.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from alignment.engine.arrays import Floats, Ints, compiled
from alignment.engine.band import Band
from alignment.engine.lattice import NULLS, SHAPES
from alignment.engine.translations import Table
from alignment.engine.words import Words

# The share of a translation's words that can be explained word for word.
LITERAL = 0.7
# Imagined sightings of every word: as itself, if the other side has it too, and as anything.
AS_ITSELF = 1.0
AS_ANYTHING = 1.0
WEIGHT = 0.5
# A product of this many words' odds stays within a float's range.
_RUN = 32


class Lessons(NamedTuple):
    """What each pair added to a table, so that no pair is evidence for itself.

    Text `i` is judged with `amounts[k]` taken from `places[k]`, for `k` from `first[i]` up to
    `last[i]`; neither ever falls. A place is an index into the table's `counts`, then its `seen`.
    """

    places: Ints
    amounts: Floats
    first: Ints
    last: Ints

    @classmethod
    def none(cls, texts: int) -> Self:
        zeros = np.zeros(texts, np.int64)
        return cls(zeros, np.zeros(0), zeros, zeros)


class Predictor(NamedTuple):
    """`rarity` is one over each word's frequency on the side that is predicted."""

    table: Table
    rarity: Floats
    itself: Floats

    @classmethod
    def of(cls, table: Table, given: Floats, wanted: Floats, total: float) -> Self:
        """From the counts of each word on both sides, and of all words on the predicted one."""
        # A word that is much commoner on one side is on the other by accident.
        itself = np.minimum(given, wanted) / np.maximum(np.maximum(given, wanted), 1e-9)
        return cls(table, max(total, 1) / np.maximum(wanted, 1e-9), AS_ITSELF * itself)


def add_word_odds(
    scores: Floats,
    band: Band,
    predictors: Sequence[Predictor],
    words: Sequence[Words],
    lessons: Sequence[Lessons] = (),
) -> None:
    """Add to each link the mean of the log odds of its target's words and of its source's."""
    turned = band.transposed()
    shapes = SHAPES[: len(scores)]
    views = (
        (band, np.arange(band.size), shapes),
        (turned, band.cell(turned.columns, turned.rows), shapes[:, ::-1].copy()),
    )
    for k, (view, cells, sizes) in enumerate(views):
        (starts, translations, counts, seen), rarity, itself = predictors[k]
        reach = int(sizes.max())
        _add_odds(
            (view.low, view.high, view.starts, cells, sizes),
            (*words[k], *words[1 - k]),
            (starts, translations, np.concatenate([counts, seen]), itself),
            (*(lessons[k] if lessons else Lessons.none(len(view.low))),),
            (np.zeros((len(seen), reach)), np.zeros((len(words[1 - k].starts), reach))),
            np.zeros((4, reach)),
            rarity,
            scores,
            WEIGHT,
            LITERAL,
            AS_ANYTHING,
        )


@compiled
def _add_odds(
    layout: tuple[Ints, Ints, Ints, Ints, Ints],
    texts: tuple[Ints, Ints, Ints, Ints],
    model: tuple[Ints, Ints, Floats, Floats],
    lessons: tuple[Ints, Floats, Ints, Ints],
    buffers: tuple[Floats, Floats],
    work: Floats,
    rarity: Floats,
    scores: Floats,
    WEIGHT,
    LITERAL,
    AS_ANYTHING,
) -> None:
    """`expected` has a column for each of the last few given texts, which they use in turn.

    `sums[j, a]` is the running total of the odds of the wanted texts, given the last `a + 1`.
    """
    low, high, band_starts, cells, shapes = layout
    given, given_starts, wanted, wanted_starts = texts
    places, amounts, first, last = lessons
    expected, sums = buffers
    counts, reach = model[2], expected.shape[1]
    known, base, scale = work[0], work[1], work[2]
    out_from = out_to = 0
    for i in range(1, len(low)):
        for k in range(out_to, last[i - 1]):
            counts[places[k]] -= amounts[k]
        for k in range(out_from, first[i - 1]):
            counts[places[k]] += amounts[k]
        out_from, out_to = first[i - 1], last[i - 1]
        slot, depth = i % reach, min(reach, i)
        stale = given[given_starts[max(i - 1 - reach, 0)] : given_starts[i - depth]]
        fresh = given[given_starts[i - 1] : given_starts[i]]
        known[slot] = _expect(stale, fresh, model, expected, slot, AS_ANYTHING)
        mass = 0.0
        for a in range(depth):
            mass += known[(i - a) % reach]
            scale[a] = LITERAL / max(given_starts[i] - given_starts[i - a - 1], 1)
            base[a] = max(1 - mass * scale[a], 1 - LITERAL)
            sums[low[i - depth], a] = 0.0
        for j in range(low[i - depth], high[i]):
            text = wanted[wanted_starts[j] : wanted_starts[j + 1]]
            _judge(text, expected, slot, depth, rarity, work, sums, j)
        for shape in range(NULLS, len(shapes)):
            a, b = shapes[shape, 0], shapes[shape, 1]
            if a <= i:
                for j in range(max(low[i], low[i - a] + b), high[i] + 1):
                    odds = sums[j, a - 1] - sums[j - b, a - 1]
                    scores[shape, cells[band_starts[i] + j - low[i]]] += odds * WEIGHT


@compiled
def _expect(
    stale: Ints,
    fresh: Ints,
    model: tuple[Ints, Ints, Floats, Floats],
    expected: Floats,
    slot: int,
    AS_ANYTHING,
) -> float:
    """Replace what the `stale` words predicted by what the `fresh` ones do; return its sum."""
    starts, translations, counts, itself = model
    for word in stale:
        expected[word, slot] = 0.0
        for entry in range(starts[word], starts[word + 1]):
            expected[translations[entry], slot] = 0.0
    known = 0.0
    for word in fresh:
        share = 1 / (counts[len(translations) + word] + itself[word] + AS_ANYTHING)
        expected[word, slot] += itself[word] * share
        known += itself[word] * share
        for entry in range(starts[word], starts[word + 1]):
            expected[translations[entry], slot] += counts[entry] * share
            known += counts[entry] * share
    return known


@compiled
def _judge(
    text: Ints,
    expected: Floats,
    slot: int,
    depth: int,
    rarity: Floats,
    work: Floats,
    sums: Floats,
    j: int,
) -> None:
    """Add the log odds of wanted text number `j` to the running totals."""
    for a in range(depth):
        work[3, a], sums[j + 1, a] = 1.0, sums[j, a]
    for k in range(len(text)):
        word, times, at = text[k], 0.0, slot
        for a in range(depth):
            times += expected[word, at]
            at = at - 1 if at else expected.shape[1] - 1
            work[3, a] *= work[1, a] + times * work[2, a] * rarity[word]
        if k % _RUN == _RUN - 1 or k == len(text) - 1:
            for a in range(depth):
                sums[j + 1, a] += math.log(max(work[3, a], 1e-300))
                work[3, a] = 1.0
