"""How two versions of a selection differ."""

from dataclasses import dataclass
from difflib import SequenceMatcher

import numpy as np

from selections import display, pinning
from selections.engine import chance
from selections.engine.rows import Rows
from selections.engine.work import TooSlow, Work
from selections.library import fates_of, run_of
from selections.models import Version
from selections.steps.duplicates import Duplicates

SECONDS = 10.0
EXAMPLES = 10


@dataclass
class Change:
    count: int
    examples: list[display.Example]


def recipe_lines(old: Version, new: Version) -> list[tuple[str, str]]:
    """The lines of both recipes, each with `del`, `ins` or nothing."""
    before, after = (
        [line.rstrip(",") for line in pinning.current_recipe(version.plan).as_text().splitlines()]
        for version in (old, new)
    )
    lines = []
    for kind, a, b, c, d in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        lines += [("" if kind == "equal" else "del", line) for line in before[a:b]]
        lines += [("ins", line) for line in after[c:d] if kind != "equal"]
    return lines


def pairs(old: Version, new: Version) -> tuple[Change, Change] | None:
    """The pairs whose text only the old has, and only the new. None if that would take long."""
    work = Work(SECONDS)
    try:
        before, after = _kept(old, work), _kept(new, work)
        keys = [Duplicates(filter="duplicates").keys(rows) for rows in (before, after)]
    except TooSlow:
        return None
    gone = before.where(~keys[0].is_in(keys[1].implode()).to_numpy())
    come = after.where(~keys[1].is_in(keys[0].implode()).to_numpy())
    return _change(gone), _change(come)


def _kept(version: Version, work: Work) -> Rows:
    run, fates = run_of(version.plan, work), fates_of(version)
    return run.kept(run.outcome().fates if fates is None else fates)


def _change(rows: Rows) -> Change:
    some = rows.where(np.sort(chance.lowest(rows.draw("examples"), EXAMPLES)))
    return Change(len(rows), display.examples_of(some))
