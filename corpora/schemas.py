"""The shapes and fields that the API's routes for corpora share."""

from collections.abc import Callable
from datetime import datetime
from typing import Annotated, Literal

from ninja import Field, Schema
from pydantic import AfterValidator, StringConstraints

from corpora import licences
from corpora.catalogue import Filters
from corpora.models import Corpus, clean_name
from language import codes
from language.errors import BadInput
from language.text import clean


def checked(parse: Callable[[str], str], *, required: bool = True) -> AfterValidator:
    """Report the error of a plain function under the name of the field."""

    def validate(value: str) -> str:
        try:
            if (parsed := parse(value)) or not required:
                return parsed
        except BadInput as error:
            raise ValueError(str(error)) from None
        raise ValueError("must not be empty")

    return AfterValidator(validate)


Name = Annotated[str, checked(clean_name)]
Description = Annotated[str, StringConstraints(max_length=20_000), checked(str.strip)]
Domain = Annotated[str, StringConstraints(max_length=100), checked(clean)]
Provider = Annotated[str, StringConstraints(max_length=200), checked(clean)]
Licence = Annotated[str, checked(licences.normalise)]
Sort = Literal["updated", "created", "size", "name"]


class NewCorpus(Schema):
    name: Name
    description: Description
    domain: Domain
    provider: Provider
    licence: Licence = Field(description="An SPDX identifier, or `proprietary`.")
    visibility: Literal["private", "public"] = "private"


class FiltersIn(Schema):
    q: str = Field("", description="Words in the name, description, domain or provider.")
    langs: str = Field("", description="`en,de` asks for pairs, and `en` for sentences.")
    domain: str = ""
    licence: str = ""
    provider: str = ""
    origin: Literal["", "human", "post-edited", "machine", "unknown"] = ""
    size: Literal["", "tiny", "small", "medium", "large"] = Field(
        "", description="The bounds between them are 1,000, 100,000 and a million pairs."
    )
    owner: str = ""

    def parsed(self) -> Filters:
        return Filters(langs=codes.parse_list(self.langs), **self.dict(exclude={"langs"}))


class ChoiceOut(Schema):
    value: str
    count: int


class LanguagesOut(Schema):
    pairs: dict[str, int]
    sentences: dict[str, int]


class CorpusChanges(Schema):
    """What is left out stays as it is."""

    name: Name | None = Field(None, description="Only the owner may change it.")
    description: Description | None = None
    domain: Domain | None = None
    provider: Provider | None = None
    licence: Licence | None = None
    visibility: Literal["private", "public"] | None = None
    allow_own_versions: bool | None = None


class CorpusOut(Schema):
    id: str = Field(description="`owner/name`")
    name: str
    description: str
    domain: str
    provider: str
    licence: str
    visibility: str
    allow_own_versions: bool
    commit: str | None
    pairs: dict[str, int] = Field(description="By languages in alphabetical order: `de/en`.")
    sentences: dict[str, int]
    updated: datetime

    @staticmethod
    def resolve_id(corpus: Corpus) -> str:
        return str(corpus)

    @staticmethod
    def resolve_commit(corpus: Corpus) -> str | None:
        return corpus.summarised or None

    @staticmethod
    def resolve_pairs(corpus: Corpus) -> dict[str, int]:
        return {str(row): row.count for row in corpus.contents.all() if row.second}

    @staticmethod
    def resolve_sentences(corpus: Corpus) -> dict[str, int]:
        return {row.first: row.count for row in corpus.contents.all() if not row.second}


class PairOut(Schema):
    id: str
    source: str
    target: str


class DocumentOut(Schema):
    id: str
    title: str
    upload: int
    pairs: dict[str, int] = Field(validation_alias="counts.pairs")
    sentences: dict[str, int] = Field(validation_alias="counts.sentences")
