"""The edits behind a distance, for the three-line display and for tracked changes."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import isclose
from typing import Literal, NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from workbench.scoring.distance import EVEN, WORD, Matrix, Weights, characters, table, word_costs

Kind = Literal["equal", "replace", "delete", "insert"]
Level = Literal["words", "characters"]
SIGNS: dict[Kind, str] = {"equal": "‖", "replace": "◇", "delete": "↓", "insert": "↑"}
# Past this many cells the trace is the one for equal costs, which needs no table.
_LARGEST_TABLE = 4_000_000


class Step(NamedTuple):
    """A column of the three-line display: `before` above, `sign` between, `after` below."""

    kind: Kind
    before: str
    after: str

    @property
    def sign(self) -> str:
        return SIGNS[self.kind]


class Run(NamedTuple):
    kind: Literal["equal", "delete", "insert"]
    text: str


def steps(before: str, after: str, level: Level = "words", weights: Weights = EVEN) -> list[Step]:
    """The cheapest edits that turn `before` into `after`, one a word or character."""
    if level == "characters":
        return _trace(characters(before), characters(after), level, weights)
    return _trace(WORD.findall(before), WORD.findall(after), level, weights)


def tracked(before: str, after: str, level: Level = "words", weights: Weights = EVEN) -> list[Run]:
    """Without its insertions the result spells `before`, and without its deletions `after`.

    Neighbouring edits become one deletion and one insertion, which is easier to read.
    """
    runs: list[Run] = []
    spaced = _with_spaces(steps(before, after, level, weights), before, after)
    for same, group in groupby(spaced, key=lambda pair: pair[0] == pair[1]):
        old, new = map("".join, zip(*group, strict=True))
        runs += [Run("equal", old)] if same else [Run("delete", old), Run("insert", new)]
    return [run for run in runs if run.text]


def _with_spaces(trace: list[Step], before: str, after: str) -> Iterator[tuple[str, str]]:
    """Pairs that spell both texts whole. Only the spaces beside an unchanged word stand alone."""
    old_end = new_end = old_at = new_at = 0
    for step in trace:
        old_at = before.index(step.before, old_at) + len(step.before)
        new_at = after.index(step.after, new_at) + len(step.after)
        if step.kind == "equal":
            size = len(step.before)
            yield from _between(before[old_end : old_at - size], after[new_end : new_at - size])
            yield step.before, step.after
            old_end, new_end = old_at, new_at
    yield from _between(before[old_end:], after[new_end:])


def _between(old: str, new: str) -> list[tuple[str, str]]:
    head = tail = ""
    if old[:1] == new[:1] == " ":
        head, old, new = " ", old[1:], new[1:]
    if old[-1:] == new[-1:] == " ":
        tail, old, new = " ", old[:-1], new[:-1]
    return [pair for pair in [(head, head), (old, new), (tail, tail)] if any(pair)]


def _trace(old: Sequence[str], new: Sequence[str], level: Level, weights: Weights) -> list[Step]:
    if len(old) * len(new) > _LARGEST_TABLE:
        return list(_even_trace(old, new))
    if level == "words":
        return _walk(old, new, word_costs(old, new, weights), weights)
    differ = np.array(list(old), object)[:, None] != np.array(list(new), object)
    return _walk(old, new, differ * float(weights.replacement), weights)


def _walk(
    old: Sequence[str], new: Sequence[str], replacing: Matrix, weights: Weights
) -> list[Step]:
    costs = table(replacing, weights)
    row, column = len(old), len(new)
    trace = []

    def reached_from(up: int, left: int, cost: float) -> bool:
        return isclose(costs[row - up, column - left] + cost, costs[row, column], abs_tol=1e-9)

    while row or column:
        if row and column and reached_from(1, 1, replacing[row - 1, column - 1]):
            row, column = row - 1, column - 1
            kind: Kind = "equal" if old[row] == new[column] else "replace"
            trace.append(Step(kind, old[row], new[column]))
        elif row and reached_from(1, 0, weights.deletion):
            row -= 1
            trace.append(Step("delete", old[row], ""))
        else:
            column -= 1
            trace.append(Step("insert", "", new[column]))
    return trace[::-1]


def _even_trace(old: Sequence[str], new: Sequence[str]) -> Iterator[Step]:
    for block in Levenshtein.opcodes(old, new):
        gone, come = old[block.src_start : block.src_end], new[block.dest_start : block.dest_end]
        if block.tag == "delete":
            yield from (Step("delete", atom, "") for atom in gone)
        elif block.tag == "insert":
            yield from (Step("insert", "", atom) for atom in come)
        else:
            kind: Kind = "equal" if block.tag == "equal" else "replace"
            yield from (Step(kind, *pair) for pair in zip(gone, come, strict=True))
