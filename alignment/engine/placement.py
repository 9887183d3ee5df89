"""A closer look at likely links: a word's translation tends to stand about where the word does.

Without this, joining two links halves the odds of every word in them, so a clause that the
translator moved across a sentence boundary goes unseen.
"""

import math
from collections.abc import Iterator

from alignment.engine.arrays import Flags, Floats, compiled
from alignment.engine.lattice import NULLS
from alignment.engine.prediction import LITERAL, View, expect

# This share of words stays near its place, typically within the root of the link's length in words.
_ORDERLY = 0.8


def add_placement_odds(scores: Floats, both: Iterator[View], likely: Flags) -> None:
    """Correct the word odds of the links that start and end in `likely` cells."""
    for view in both:
        _correct(view, scores, likely)


@compiled
def _correct(view: View, scores: Floats, likely: Flags) -> None:
    low, high, starts, cells, shapes = view.low, view.high, view.starts, view.cells, view.shapes
    for i in range(1, len(low)):
        expect(view, i)
        for j in range(low[i], high[i] + 1):
            cell = cells[starts[i] + j - low[i]]
            for shape in range(NULLS, len(shapes) if likely[cell] else 0):
                row, column = i - shapes[shape, 0], j - shapes[shape, 1]
                if row < 0 or column < low[row] or column > high[row]:
                    continue
                if likely[cells[starts[row] + column - low[row]]]:
                    scores[shape, cell] += _gain(view, row, i, column, j) / 2


@compiled
def _gain(view: View, row: int, i: int, column: int, j: int) -> float:
    """The log odds of a link's wanted words where they stand, against their standing anywhere."""
    expected, where, rarity, words = view.expected, view.where, view.rarity, view.wanted.ids
    origin, first, reach = view.given.starts[row], view.wanted.starts[column], len(view.known)
    given, wanted = max(view.given.starts[i] - origin, 1), view.wanted.starts[j] - first
    known = 0.0
    for text in range(row + 1, i + 1):
        known += view.known[text % reach]
    base = max(1 - known * LITERAL / given, 1 - LITERAL)
    sharpness = math.sqrt(math.sqrt(given * wanted))
    gain = 0.0
    for k in range(wanted):
        word, place = words[first + k], (k + 0.5) / wanted
        anywhere = near = 0.0
        for text in range(row + 1, i + 1):
            times = expected[word, text % reach]
            if times > 1e-3:
                distance = abs((where[word, text % reach] / times - origin) / given - place)
                anywhere += times
                near += times * math.exp(-distance * sharpness)
        if anywhere:
            # A Laplace distribution, cut off at both ends of the link.
            cut = math.exp(-place * sharpness) + math.exp((place - 1) * sharpness)
            placed = (1 - _ORDERLY) * anywhere + _ORDERLY * near * sharpness / (2 - cut)
            weight = LITERAL / given * rarity[word]
            gain += math.log((base + placed * weight) / (base + anywhere * weight))
    return gain
