"""The form fields of a step, made from its settings, so that a new filter needs no template."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from selections.steps.base import Filter, Scale, Step
from selections.steps.uploaded import DIGEST


@dataclass
class Control:
    name: str
    label: str
    # `checkbox`, `select`, `number`, `date`, `list`, `file` or `text`.
    kind: str
    value: object
    choices: Sequence[tuple[str, str]]
    whole: bool
    error: str | None


@cache
def _schemas(step: type[Step]) -> dict[str, dict[str, Any]]:
    """Each setting's JSON schema. Where it may be null, the schema of what else it may be."""
    settings = step.model_json_schema()["properties"]
    return {
        name: schema | schema.get("anyOf", [{}])[0]
        for name, schema in settings.items()
        if name != "filter"
    }


def kinds_of(step: type[Step]) -> dict[str, str]:
    return {name: _kind(schema) for name, schema in _schemas(step).items()}


def controls(
    step: type[Step], values: Mapping[str, Any], errors: Mapping[str, str], sides: Mapping[str, str]
) -> list[Control]:
    """`sides` has the names of the languages, for `source` and `target`."""
    found = []
    for name, schema in _schemas(step).items():
        if name == "enabled" or (name == "side" and len(sides) == 1 and name not in errors):
            continue
        value = values.get(name, schema.get("default"))
        choices = [(key, sides.get(key, key)) for key in schema.get("enum", ())]
        whole = schema["type"] == "integer"
        found.append(
            Control(
                name, schema["title"], _kind(schema), shown(value), choices, whole, errors.get(name)
            )
        )
    # What a step is about comes before the side that it looks at.
    return sorted(found, key=lambda control: (control.kind == "checkbox", control.name == "side"))


def scale_of(step: Step | None) -> Scale | None:
    return step.scale() if isinstance(step, Filter) else None


def settings_of(step: Step, sides: Mapping[str, str]) -> str:
    """In words: `at least 1, at most 100, counted in words`."""
    said = []
    for control in controls(type(step), step.model_dump(mode="json"), {}, sides):
        value = dict(control.choices).get(str(control.value), control.value)
        if control.kind == "file" and value:
            said.append("an uploaded text")
        elif value is True:
            said.append(control.label.lower())
        elif value not in ("", False, "both", "all") or value == "0":
            said.append(f"{control.label.lower().removeprefix('or ')} {value}")
    return ", ".join(said)


def shown(value: object) -> object:
    if isinstance(value, list):
        return ", ".join(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value:.15g}"
    return "" if value is None else value


def _kind(schema: Mapping[str, Any]) -> str:
    if "enum" in schema:
        return "select"
    if schema.get("pattern") == DIGEST:
        return "file"
    by_type = {"boolean": "checkbox", "integer": "number", "number": "number", "array": "list"}
    return by_type.get(schema["type"]) or str(schema.get("format", "text"))
