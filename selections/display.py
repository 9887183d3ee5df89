"""A funnel as pages show it: with the text of its examples, and its charts laid out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from math import sqrt

from selections import licences
from selections.engine.charts import Chart
from selections.engine.funnel import Funnel, Run, Stage
from selections.engine.rows import Rows
from selections.steps.base import Step
from selections.steps.repairs import Repair

LONGEST_EXAMPLE = 600


@dataclass
class Cell:
    lang: str
    # Stretches of text, each with the element that it stands in: `del`, `ins` or none.
    spans: list[tuple[str, str]]


@dataclass
class Example:
    cells: list[Cell]
    score: str = ""


@dataclass
class Column:
    """A bar of a histogram. Lengths are percentages of the chart."""

    x: float
    width: float
    top: float
    removed: float
    title: str

    @property
    def height(self) -> float:
        return 100 - self.top


@dataclass
class Histogram:
    columns: list[Column]
    ticks: list[str]
    # Where each threshold stands, by the name of its setting.
    marks: dict[str, float]


@dataclass
class StageView:
    number: int
    title: str
    step: Step | None
    stage: Stage
    by_source: list[tuple[str, int]]
    examples: list[Example]
    histogram: Histogram | None = None

    @property
    def affected(self) -> int:
        return self.stage.removed + self.stage.changed

    @property
    def repairs(self) -> bool:
        return isinstance(self.step, Repair)


@dataclass
class FunnelView:
    funnel: Funnel
    langs: Sequence[str]
    stages: list[StageView] = field(default_factory=list)
    twins: StageView | None = None
    examples: list[Example] = field(default_factory=list)

    @property
    def unit(self) -> str:
        return "pair" if len(self.langs) == 2 else "sentence"

    @property
    def flags(self) -> list[str]:
        return licences.flags(self.funnel.licences)

    @property
    def active(self) -> list[StageView]:
        switched_on = [view for view in self.stages if view.step and view.step.enabled]
        return [*switched_on, *filter(None, [self.twins])]


def view_of(run: Run, funnel: Funnel, names: Sequence[str]) -> FunnelView:
    """`names` are those of the sources."""
    steps = run.recipe.steps

    def stage_view(number: int, step: Step | None, stage: Stage) -> StageView:
        rows = run.before(number).at(sorted(stage.examples))
        after = rows.with_repairs(step.filter) if isinstance(step, Repair) else None
        examples = _examples(rows, after)
        for example, position in zip(examples, sorted(stage.examples), strict=True):
            example.score = " · ".join(filter(None, stage.examples[position]))
        title = step.title if step else "Twins of dev and test"
        shares = [pair for pair in zip(names, stage.by_source, strict=True) if len(names) > 1]
        histogram = _histogram(step, stage.chart) if step and stage.chart else None
        return StageView(number, title, step, stage, shares, examples, histogram)

    return FunnelView(
        funnel,
        run.recipe.langs,
        [stage_view(n, steps[n], stage) for n, stage in enumerate(funnel.stages)],
        stage_view(len(steps), None, funnel.twins) if funnel.twins.removed else None,
        examples_of(run.before(len(steps)).at(funnel.examples)),
    )


def examples_of(rows: Rows) -> list[Example]:
    return _examples(rows, None)


def _examples(rows: Rows, after: Rows | None) -> list[Example]:
    old = rows.texts().rows()
    new = old if after is None else after.texts().rows()
    return [
        Example([Cell(*cell) for cell in zip(rows.setting.langs, map(_spans, *pair), strict=True)])
        for pair in zip(old, new, strict=True)
    ]


def _spans(old: str, new: str) -> list[tuple[str, str]]:
    old, new = (t if len(t) <= LONGEST_EXAMPLE else t[:LONGEST_EXAMPLE] + "…" for t in (old, new))
    if old == new:
        return [("", old)]
    before, after = (re.findall(r"\w+|\W", text) for text in (old, new))
    spans = []
    for kind, a, b, c, d in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        gone, come = "".join(before[a:b]), "".join(after[c:d])
        spans += [("", gone)] if kind == "equal" else [("del", _visible(gone)), ("ins", come)]
    return [span for span in spans if span[1]]


def _visible(text: str) -> str:
    return "".join(char if char.isprintable() else f"‹U+{ord(char):04X}›" for char in text)


def _histogram(step: Step, chart: Chart) -> Histogram | None:
    if not (scale := chart.scale) or not (most := max(b.kept + b.removed for b in chart.bars)):
        return None
    span, width = scale.high - scale.low, 100 / scale.bars
    columns = []
    for number, bar in enumerate(chart.bars):
        if count := bar.kept + bar.removed:
            # By the square root, because the thin tails are what a threshold is set by.
            height = max(sqrt(count / most) * 100, 2)
            start = scale.low + span * number / scale.bars
            title = f"from {start:.3g}: {bar.kept:,} pass, {bar.removed:,} do not"
            removed = height * bar.removed / count
            columns.append(Column(number * width, width * 0.86, 100 - height, removed, title))
    ticks = [f"{scale.low + span * number / scale.ticks:g}" for number in range(scale.ticks + 1)]
    if scale.high > 1:
        # The last bar also holds all that lies beyond the axis.
        ticks[-1] += "+"
    thresholds = {name: getattr(step, name, None) for name in ("min", "max")}
    marks = {
        name: min(max((value - scale.low) / span * 100, 0), 100)
        for name, value in thresholds.items()
        if value is not None
    }
    return Histogram(columns, ticks, marks)
