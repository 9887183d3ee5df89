"""A recipe: languages, sources, ordered steps, a split and a seed."""

import json
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, SerializeAsAny, ValidationError, model_validator

from language import codes
from language.errors import BadInput
from selections.schema import Model, Name, Part, explain
from selections.steps import STEPS
from selections.steps.base import Step
from selections.steps.overlap import Overlap

MOST_SOURCES = 100
MOST_STEPS = 40


class Source(Model):
    """A corpus, at its latest state unless more is said, or another selection."""

    corpus: Name | None = None
    commit: str | None = Field(default=None, max_length=200)
    release: str | None = Field(default=None, max_length=200)
    branch: Literal["mine"] | None = None
    document: str | None = Field(default=None, max_length=200)
    selection: Name | None = None
    version: int | None = Field(default=None, ge=1, lt=2**31)
    part: Part = "all"
    cap: int | None = Field(default=None, ge=1)
    weight: float | None = Field(default=None, gt=0, le=1)

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if bool(self.corpus) == bool(self.selection):
            raise ValueError("name either a corpus or a selection")
        if self.corpus and (self.version or self.part != "all"):
            raise ValueError("version and part belong to a selection, not to a corpus")
        if self.selection and (self.commit or self.release or self.branch or self.document):
            raise ValueError("commit, release, branch and document belong to a corpus")
        if self.release and self.branch:
            raise ValueError("name a release or a branch, not both")
        return self

    @property
    def name(self) -> str:
        return self.corpus or self.selection or ""

    @property
    def key(self) -> str:
        """What a plan keeps the pinned source under."""
        return f"{self.name}@{self.commit or self.version}"


class Split(Model):
    """A size below 1 is a share."""

    dev: float = Field(default=0, ge=0, le=1e12)
    test: float = Field(default=0, ge=0, le=1e12)
    by: Literal["pair", "document", "czeng"] = "pair"

    @model_validator(mode="after")
    def _sizes(self) -> Self:
        sizes = self.dev, self.test
        if any(size > 1 and size % 1 for size in sizes):
            raise ValueError("a size is a whole number, or a share below 1")
        if sum(size for size in sizes if size < 1) >= 1:
            raise ValueError("the shares of dev and test leave nothing to train on")
        if self.by == "czeng" and any(sizes):
            raise ValueError("the CzEng layout always holds out a tenth each for dev and test")
        return self


def _langs(given: object) -> list[str]:
    listed = isinstance(given, list | tuple) and all(isinstance(lang, str) for lang in given)
    if not (listed or isinstance(given, str)):
        raise ValueError('give a list of language codes, such as ["en", "de"]')
    try:
        langs = codes.parse_list(given)  # type: ignore[arg-type]
    except BadInput as error:
        raise ValueError(str(error)) from None
    if len(langs) not in (1, 2):
        raise ValueError("give two languages, or one for monolingual text")
    return list(langs)


def _step(given: object) -> Step:
    if isinstance(given, Step):
        return given
    name = given.get("filter") if isinstance(given, Mapping) else None
    if not isinstance(name, str):
        raise ValueError('a step names its filter, as in {"filter": "length", "max": 100}')
    if name not in STEPS:
        raise ValueError(f"there is no filter “{name[:40]}”; there are {', '.join(STEPS)}")
    return STEPS[name].model_validate(given)


Steps = Annotated[
    list[Annotated[SerializeAsAny[Step], BeforeValidator(_step)]], Field(max_length=MOST_STEPS)
]


class Recipe(Model):
    langs: Annotated[list[str], BeforeValidator(_langs)]
    sources: list[Source] = Field(min_length=1, max_length=MOST_SOURCES)
    steps: Steps = []
    split: Split | None = None
    seed: int = Field(default=1, ge=0, lt=2**63)

    @model_validator(mode="after")
    def _fits_languages(self) -> Self:
        for number, step in enumerate(self.steps, 1):
            if len(self.langs) == 1 and step.enabled and step.needs_target():
                raise ValueError(f"step {number} ({step.filter}) needs two languages")
        return self

    @classmethod
    def parse(cls, given: object) -> Self:
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            raise BadInput(explain(error, given)) from None

    def references(self) -> Iterator[Source]:
        """Every corpus and selection that it names, in a source or in a step."""
        yield from self.sources
        for step in self.steps:
            if isinstance(step, Overlap) and step.selection:
                yield Source(selection=step.selection, version=step.version)

    def plain(self) -> dict[str, Any]:
        """As JSON data: the settings that were given, and always the five main keys."""
        given: dict[str, Any] = {"steps": [], "split": None, "seed": self.seed} | super().plain()
        return {name: given[name] for name in Recipe.model_fields}

    def as_text(self) -> str:
        """JSON with a source or a step a line."""

        def written(value: object) -> str:
            if isinstance(value, list) and value and isinstance(value[0], dict):
                return "[\n" + ",\n".join(f"    {written(item)}" for item in value) + "\n  ]"
            return json.dumps(value, ensure_ascii=False)

        lines = (f'  "{key}": {written(value)}' for key, value in self.plain().items())
        return "{\n" + ",\n".join(lines) + "\n}"
