"""How much better than chance the words of one side predict the words of the other.

Each word of a translation is taken to come either from a random word of the original, through
the table, or from the language at large. Against the latter alone, a word that was predicted is
evidence for a link, the more so the rarer it is, and a prediction that fails is evidence against.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

import numpy as np

from alignment.engine.arrays import Floats, Ints, compiled
from alignment.engine.band import Band
from alignment.engine.lattice import NULLS, SHAPES
from alignment.engine.translations import Table
from alignment.engine.words import Words

# The share of a translation's words that can be explained word for word.
LITERAL = 0.7
# A product of this many words' odds stays within a float's range.
RUN = 32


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
    """`rarity` is one over each word's frequency on the side that is predicted.

    Beside what the table has seen, each word counts as seen once with no known translation, and
    `itself` times as its own translation, which is how names, numbers and cognates are found.
    """

    table: Table
    rarity: Floats
    itself: Floats

    @classmethod
    def of(cls, table: Table, given: Floats, wanted: Floats, total: float) -> Self:
        """From the counts of each word on both sides, and of all words on the predicted one."""
        # A word that is much commoner on one side is on the other by accident.
        itself = np.minimum(given, wanted) / np.maximum(np.maximum(given, wanted), 1e-9)
        return cls(table, max(total, 1) / np.maximum(wanted, 1e-9), itself)


class View(NamedTuple):
    """A band seen from one side, for compiled code: rows are `given` texts, columns `wanted` ones.

    `cells` leads from this band's cells to those of the scores. `counts` is a copy of the table's
    `counts` and `seen`. The last few given texts take turns with the columns of `expected`, which
    says how often they predict each word, of `where`, which sums the positions of the words that
    do so, and of `known`, the sum of `expected`.
    """

    low: Ints
    high: Ints
    starts: Ints
    cells: Ints
    shapes: Ints
    given: Words
    wanted: Words
    table: Table
    rarity: Floats
    itself: Floats
    lessons: Lessons
    counts: Floats
    expected: Floats
    where: Floats
    known: Floats


def views(
    band: Band,
    shapes: int,
    predictors: Sequence[Predictor],
    words: Sequence[Words],
    lessons: Sequence[Lessons] = (),
) -> Iterator[View]:
    """From the source to the target, and back."""
    reach = int(SHAPES[:shapes].max())
    for k, seen in enumerate((band, band.transposed())):
        table, rarity, itself = predictors[k]
        yield View(
            seen.low,
            seen.high,
            seen.starts,
            band.cell(seen.columns, seen.rows) if k else np.arange(band.size),
            SHAPES[:shapes, ::-1].copy() if k else SHAPES[:shapes],
            words[k],
            words[1 - k],
            table,
            rarity,
            itself,
            lessons[k] if lessons else Lessons.none(len(seen.low)),
            np.concatenate([table.counts, table.seen]),
            np.zeros((len(rarity), reach)),
            np.zeros((len(rarity), reach)),
            np.zeros(reach),
        )


def add_word_odds(scores: Floats, both: Iterator[View]) -> None:
    """Add to each link the mean of the log odds of its target's words and of its source's."""
    for view in both:
        reach = len(view.known)
        _add_odds(view, scores, np.zeros((len(view.wanted.starts), reach)), np.zeros((3, reach)))


@compiled
def expect(view: View, i: int) -> None:
    """Move on to row `i`: the text before it takes the column of the oldest one."""
    given, starts, words = view.given, view.table.starts, view.table.words
    places, amounts, first, last = view.lessons
    counts, expected, where = view.counts, view.expected, view.where
    for k in range(last[i - 2] if i > 1 else 0, last[i - 1]):
        counts[places[k]] -= amounts[k]
    for k in range(first[i - 2] if i > 1 else 0, first[i - 1]):
        counts[places[k]] += amounts[k]
    slot, oldest = i % len(view.known), i - 1 - len(view.known)
    if oldest >= 0:
        for k in range(given.starts[oldest], given.starts[oldest + 1]):
            word = given.ids[k]
            expected[word, slot] = where[word, slot] = 0.0
            for entry in range(starts[word], starts[word + 1]):
                expected[words[entry], slot] = where[words[entry], slot] = 0.0
    known = 0.0
    for k in range(given.starts[i - 1], given.starts[i]):
        word = given.ids[k]
        share = 1 / (counts[len(words) + word] + view.itself[word] + 1)
        for entry in range(starts[word] - 1, starts[word + 1]):
            own = entry < starts[word]
            translation = word if own else words[entry]
            times = share * (view.itself[word] if own else counts[entry])
            expected[translation, slot] += times
            where[translation, slot] += times * (k + 0.5)
            known += times
    view.known[slot] = known


@compiled
def _add_odds(view: View, scores: Floats, sums: Floats, work: Floats) -> None:
    """`sums[j, a]` is the running total of the wanted texts' odds, given the last `a + 1` texts."""
    low, high, shapes, given, wanted = view.low, view.high, view.shapes, view.given, view.wanted
    expected, rarity, reach = view.expected, view.rarity, len(view.known)
    for i in range(1, len(low)):
        expect(view, i)
        depth, known = min(reach, i), 0.0
        for a in range(depth):
            known += view.known[(i - a) % reach]
            work[1, a] = LITERAL / max(given.starts[i] - given.starts[i - a - 1], 1)
            work[0, a] = max(1 - known * work[1, a], 1 - LITERAL)
            sums[low[i - depth], a] = 0.0
        for j in range(low[i - depth], high[i]):
            text = wanted.ids[wanted.starts[j] : wanted.starts[j + 1]]
            _judge(text, expected, i % reach, depth, rarity, work, sums, j)
        for shape in range(NULLS, len(shapes)):
            a, b = shapes[shape, 0], shapes[shape, 1]
            if a <= i:
                for j in range(max(low[i], low[i - a] + b), high[i] + 1):
                    odds = sums[j, a - 1] - sums[j - b, a - 1]
                    scores[shape, view.cells[view.starts[i] + j - low[i]]] += odds / 2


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
    """Add the log odds of wanted text number `j` to the running totals.

    The rows of `work` are the odds of a word that is not predicted, the weight of a prediction,
    and the product of the odds so far.
    """
    for a in range(depth):
        work[2, a], sums[j + 1, a] = 1.0, sums[j, a]
    for k in range(len(text)):
        word, times, at = text[k], 0.0, slot
        for a in range(depth):
            times += expected[word, at]
            at = at - 1 if at else expected.shape[1] - 1
            work[2, a] *= work[0, a] + times * work[1, a] * rarity[word]
        if k % RUN == RUN - 1 or k == len(text) - 1:
            for a in range(depth):
                sums[j + 1, a] += math.log(work[2, a])
                work[2, a] = 1.0
