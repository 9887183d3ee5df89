"""What the parts of a recipe have in common, and their errors in plain words."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
)
from pydantic_core import ErrorDetails

Name = Annotated[str, Field(max_length=300, pattern=r"^[^/\x00]+/[^/\x00]+$")]
Part = Literal["all", "train", "dev", "test"]
_ERRORS_SHOWN = 5


class Model(BaseModel):
    # A misspelt setting must not pass for its default.
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)

    def with_settings(self, **settings: object) -> Self:
        return self.model_copy(update=settings)

    def plain(self) -> dict[str, Any]:
        """As JSON data, with only the settings that were given."""
        return self.model_dump(mode="json", exclude_unset=True, exclude_none=True)


def explain(error: ValidationError, given: object) -> str:
    """`step 2 (ratio), max: should be greater than 1`"""
    found = (
        ": ".join(filter(None, [_place(details["loc"], given), cause(details)]))
        for details in error.errors()[:_ERRORS_SHOWN]
    )
    return "; ".join(found)


def cause(details: ErrorDetails) -> str:
    match details["type"]:
        case "extra_forbidden":
            return "there is no such setting"
        case "missing":
            return "is required"
        case "model_type":
            return "should be a JSON object"
        case "too_short":
            return "should not be empty"
        case "string_pattern_mismatch" if "/" in details["ctx"]["pattern"]:
            return "should be written owner/name"
    message = details["msg"].removeprefix("Value error, ").removeprefix("Input ")
    return message.partition(", unable to parse")[0]


def _place(location: tuple[int | str, ...], given: Any) -> str:
    match location:
        case ("steps", int(number), *rest):
            step = given["steps"][number]
            name = step.get("filter") if isinstance(step, Mapping) else None
            head = f"step {number + 1}" + (f" ({name[:40]})" if isinstance(name, str) else "")
            return ", ".join([head, *map(str, rest)])
        case ("sources", int(number), *rest):
            return ", ".join([f"source {number + 1}", *map(str, rest)])
    return ", ".join(str(word)[:40] for word in location)
