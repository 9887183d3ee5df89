"""The shapes of the API's routes for selections."""

from datetime import datetime
from typing import Any, Literal, Self

from ninja import Field, Schema
from pydantic import ModelWrapValidatorHandler, ValidationError, model_validator

from corpora.schemas import Name
from language.errors import BadInput
from selections import licences, pinning
from selections.engine.funnel import Funnel
from selections.exports.options import Options
from selections.models import Version
from selections.recipes import Recipe
from selections.schema import explain


class RecipeIn(Recipe):
    """docs/selections.md lists the filters and their settings."""

    @model_validator(mode="wrap")
    @classmethod
    def _in_plain_words(cls, given: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        try:
            return validate(given)
        except ValidationError as error:
            raise BadInput(explain(error, given)) from None

    def recipe(self) -> Recipe:
        return Recipe.parse(self.plain())


class NewSelection(RecipeIn):
    name: Name
    visibility: Literal["private", "public"] = "private"
    description: str = Field("", max_length=2000)


class NewVersion(RecipeIn):
    message: str = Field("", max_length=200)
    base: int | None = Field(
        None, description="The version that was read: 409 if there is a newer."
    )


class Changes(Schema):
    """What is left out stays as it is."""

    name: Name | None = Field(None, description="Only the owner may change it.")
    visibility: Literal["private", "public"] | None = None
    description: str | None = Field(None, max_length=2000)


class SelectionExport(Options):
    version: int | None = None


class CorpusExport(Options):
    langs: list[str] | str = Field("", description='`["en", "de"]` or `"en,de"`')
    commit: str | None = Field(None, description="A commit's id, a release, or `mine`.")


class Listed(Schema):
    id: str = Field(description="`owner/name`")
    description: str
    visibility: str
    updated: datetime

    @staticmethod
    def resolve_id(selection: object) -> str:
        return str(selection)


class StepOut(Schema):
    filter: str
    removed: int
    changed: int = Field(description="By a repair.")
    by_source: list[int] = Field(description="What it removes or changes of each source.")


class FunnelOut(Schema):
    input: int
    output: int
    steps: list[StepOut] = Field(
        description="A last one, `split`, appears where training pairs have twins in dev or test."
    )
    parts: dict[str, int]
    licences: dict[str, int]
    warnings: list[str]


class SelectionOut(Schema):
    id: str
    description: str
    visibility: str
    version: int
    commit: str | None = Field(description="Null for the moment until the version is committed.")
    langs: list[str]
    sources: list[dict[str, Any]]
    steps: list[dict[str, Any]]
    split: dict[str, Any] | None
    seed: int
    funnel: FunnelOut | None


class TextOut(Schema):
    text: str = Field(description="What the steps `overlap` and `in_domain` take as `text`.")
    lines: int


def funnel_out(funnel: Funnel) -> dict[str, Any]:
    return {
        "input": funnel.input,
        "output": funnel.output,
        "steps": [*funnel.stages, *[funnel.twins] * bool(funnel.twins.removed)],
        "parts": funnel.parts,
        "licences": funnel.licences,
        "warnings": [*filter(None, [funnel.problem]), *licences.flags(funnel.licences)],
    }


def selection_out(version: Version) -> dict[str, Any]:
    selection, funnel = version.selection, version.funnel
    return pinning.current_recipe(version.plan).plain() | {
        "id": str(selection),
        "description": selection.description,
        "visibility": selection.visibility,
        "version": version.number,
        "commit": version.commit or None,
        "funnel": funnel and funnel_out(funnel),
    }
