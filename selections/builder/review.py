"""Judges a draft part by part, so that each error stands at its field and the rest stays live."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from django.core.exceptions import PermissionDenied
from pydantic import ValidationError

from accounts.viewer import Viewer
from language.errors import BadInput
from selections import pinning
from selections.builder.draft import Draft, Plain
from selections.plans import Plan
from selections.recipes import Recipe, Source, Split
from selections.schema import Model, cause
from selections.steps import STEPS
from selections.steps.base import Step

Checked = TypeVar("Checked", bound=Model)
# By the name of the setting; under "" if it concerns the whole.
Errors = dict[str, str]


@dataclass
class Review:
    sources: list[tuple[Source | None, Errors]] = field(default_factory=list)
    steps: list[tuple[Step | None, Errors]] = field(default_factory=list)
    split: Errors = field(default_factory=dict)
    # Faulty steps are switched off in it, and a faulty split is left out.
    plan: Plan | None = None
    problem: str | None = None

    @property
    def faultless(self) -> bool:
        faults = (errors for _, errors in [*self.sources, *self.steps])
        return self.plan is not None and not self.split and not any(faults)


def review(viewer: Viewer, draft: Draft, before: Plan | None) -> Review:
    pins = pinning.Pins(viewer, before)

    def usable(step: Step) -> Step:
        if len(draft.langs) == 1 and step.enabled and step.needs_target():
            raise BadInput("this needs two languages")
        return pins.step(_tidy(step))

    found = Review(
        [_check(Source, source, pins.source) for source in draft.sources],
        [_check(STEPS[step["filter"]], step, usable) for step in draft.steps],
    )
    split, found.split = _check(Split, draft.split, _tidy) if draft.split else (None, {})
    sources = [source for source, _ in found.sources if source]
    if not sources or len(sources) < len(found.sources):
        return found
    steps = [
        step or Step(filter=given["filter"], enabled=False)
        for (step, _), given in zip(found.steps, draft.steps, strict=True)
    ]
    parts = {"langs": draft.langs, "sources": sources, "steps": steps, "split": split}
    try:
        found.plan = pins.plan(Recipe.parse(parts | {"seed": draft.seed}))
    except BadInput as error:
        found.problem = str(error)
    return found


def _check(
    model: type[Checked], given: Plain, then: Callable[[Checked], Checked]
) -> tuple[Checked | None, Errors]:
    try:
        return then(model.model_validate(given)), {}
    except ValidationError as error:
        return None, {str(next(iter(e["loc"]), "")): cause(e) for e in error.errors()}
    except (BadInput, PermissionDenied) as error:
        return None, {"": str(error)}


def _tidy(part: Checked) -> Checked:
    """A form sends every setting. The recipe keeps thresholds, and what is not the default."""
    wanted = {"filter", "min", "max", *part.model_dump(exclude_defaults=True)}
    return part.model_validate(part.model_dump(include=wanted, exclude_none=True))
