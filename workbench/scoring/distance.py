"""PolyphraZ's distance: a weighted mean of the edit distances in characters and in words."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import regex
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

from language.errors import BadInput
from language.words import UNSPACED_LETTERS

Matrix = NDArray[np.float64]

_LETTER = rf"[\w--[{UNSPACED_LETTERS}]]"
WORD = regex.compile(rf"(?V1){_LETTER}+(?:['’\-]{_LETTER}+)*|(?=\S)\X")
_CHARACTER = regex.compile(r"\X")
# RapidFuzz takes whole numbers as costs.
_SCALE = 1000


@dataclass(frozen=True)
class Weights:
    """`characters` and `words` are the paper's α and β; the others are the costs of one edit."""

    characters: float = 0.5
    words: float = 0.5
    insertion: float = 1
    deletion: float = 1
    replacement: float = 1

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not 0 <= value <= 1000:
                raise BadInput(f"the weight of {name} must be from 0 to 1000, not {value:g}")
        if not self.characters + self.words:
            raise BadInput("the weights of characters and words cannot both be 0")
        if min(self.costs) < 1 / _SCALE:
            raise BadInput(f"an edit must cost at least {1 / _SCALE}")

    @property
    def costs(self) -> tuple[float, float, float]:
        return self.insertion, self.deletion, self.replacement

    def combine(self, characters: float, words: float) -> float:
        return (self.characters * characters + self.words * words) / (self.characters + self.words)

    def signature(self) -> str:
        costs = ",".join(f"{cost:g}" for cost in self.costs)
        return f"chars:{self.characters:g}|words:{self.words:g}|costs:{costs}"


EVEN = Weights()


class Distance(NamedTuple):
    value: float
    characters: float
    words: float


def distance(before: str, after: str, weights: Weights = EVEN) -> Distance:
    """What it costs to turn `before` into `after`."""
    if before == after:
        return Distance(0.0, 0.0, 0.0)
    insertion, deletion, replacement = (round(cost * _SCALE) for cost in weights.costs)
    costs = insertion, deletion, replacement
    in_characters = Levenshtein.distance(characters(before), characters(after), weights=costs)
    replacing = word_costs(WORD.findall(before), WORD.findall(after), weights)
    parts = in_characters / _SCALE, float(table(replacing, weights)[-1, -1])
    return Distance(weights.combine(*parts), *parts)


def nearest(
    hypothesis: str, references: Sequence[str | None], weights: Weights = EVEN
) -> tuple[int, Distance]:
    """Which reference is closest, and how far it is. None stands for a missing one."""
    found = (
        (number, distance(hypothesis, reference, weights))
        for number, reference in enumerate(references)
        if reference is not None
    )
    return min(found, key=lambda candidate: candidate[1].value)


def characters(text: str) -> Sequence[str]:
    """Characters as people see them: a letter and its marks are one."""
    return text if text.isascii() else _CHARACTER.findall(text)


def word_costs(before: Sequence[str], after: Sequence[str], weights: Weights) -> Matrix:
    """Replacing a word costs in proportion to the share of its characters that change."""
    shares = cdist(before, after, scorer=Levenshtein.normalized_distance, dtype=np.float64)
    return np.asarray(shares, np.float64).reshape(len(before), len(after)) * weights.replacement


def table(replacing: Matrix, weights: Weights) -> Matrix:
    """Wagner and Fischer's table, given what it costs to replace each atom by each other."""
    rows, columns = replacing.shape
    inserting = np.arange(columns + 1, dtype=np.float64) * weights.insertion
    costs = np.empty((rows + 1, columns + 1))
    costs[0] = inserting
    for row in range(rows):
        reached = costs[row] + weights.deletion
        np.minimum(reached[1:], costs[row, :-1] + replacing[row], out=reached[1:])
        # A run of insertions grows evenly along the row, so a running minimum finds the best.
        costs[row + 1] = np.minimum.accumulate(reached - inserting) + inserting
    return costs
