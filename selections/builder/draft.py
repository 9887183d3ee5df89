"""A recipe as it stands in the form: perhaps unfinished, and kept as it was typed."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from selections.builder.controls import kinds_of
from selections.recipes import MOST_SOURCES, MOST_STEPS, Recipe, Source
from selections.steps import STEPS

Plain = dict[str, Any]


@dataclass
class Draft:
    langs: list[str] = field(default_factory=list)
    sources: list[Plain] = field(default_factory=list)
    # Each names one of `STEPS`.
    steps: list[Plain] = field(default_factory=list)
    split: Plain | None = None
    seed: int | str = 1

    @classmethod
    def of(cls, recipe: Recipe) -> Self:
        return cls(**recipe.plain())

    @classmethod
    def posted(cls, form: Mapping[str, Any]) -> Self:
        """Fields are named as in `step.2.max`."""
        langs = [lang for side in "01" if (lang := form.get(f"lang.{side}"))]
        sources = [_source(fields) for fields in _numbered(form, "source")[:MOST_SOURCES]]
        known = [fields for fields in _numbered(form, "step") if fields.get("filter") in STEPS]
        split: Plain | None = None
        if by := form.get("split.by"):
            sizes = {name: _amount(form.get(f"split.{name}", "")) or 0 for name in ("dev", "test")}
            split = {"by": by} if by == "czeng" else sizes | {"by": by}
        steps = list(map(_step, known[:MOST_STEPS]))
        return cls(langs, sources, steps, split, form.get("seed") or 1)

    def use(self, steps: list[Plain]) -> None:
        """Take a preset's steps, but for those that monolingual text has no use for."""
        self.steps = [dict(step) for step in steps if self.suits(step["filter"])]

    def suits(self, name: str) -> bool:
        return len(self.langs) != 1 or not STEPS[name].bilingual


def _numbered(form: Mapping[str, Any], kind: str) -> list[dict[str, str]]:
    found: dict[int, dict[str, str]] = {}
    for key in form:
        if match := re.fullmatch(rf"{kind}\.([0-9]{{1,3}})\.(\w+)", key):
            found.setdefault(int(match[1]), {})[match[2]] = form[key]
    return [found[number] for number in sorted(found)]


def _source(fields: dict[str, str]) -> Plain:
    """`state` is a commit, then perhaps `mine` or a release: see `choices.states_of`."""
    commit, _, label = fields.get("state", "").partition(" ")
    typed = fields | {"commit": commit, "branch" if label == "mine" else "release": label}
    typed |= {name: _amount(fields.get(name, "")) for name in ("cap", "weight")}
    given = {name: value for name, value in typed.items() if name in Source.model_fields}
    return {
        name: value for name, value in given.items() if value and (name, value) != ("part", "all")
    }


def _step(fields: dict[str, str]) -> Plain:
    step: Plain = {"filter": fields["filter"]}
    for name, kind in kinds_of(STEPS[fields["filter"]]).items():
        typed = fields.get(name, "")
        if kind == "checkbox":
            step[name] = bool(typed)
        elif kind == "list":
            step[name] = [word for part in typed.split(",") if (word := part.strip())]
        elif typed:
            step[name] = typed
    return step


def _amount(typed: str) -> str:
    """Reads `1,000` and `5%`. Anything else is left for the recipe to judge."""
    typed = "".join(typed.split())
    if re.fullmatch(r"[0-9]{1,2}(\.[0-9]{1,6})?%", typed):
        return f"{float(typed[:-1]) / 100:g}"
    return typed.replace(",", "") if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+", typed) else typed
