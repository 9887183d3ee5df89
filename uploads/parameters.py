"""What a person can say about an upload. The API takes these, and the job's row keeps them."""

import re
from collections.abc import Mapping
from typing import Annotated, Literal

from django.conf import settings
from ninja import Field, Schema
from pydantic import StringConstraints, field_validator
from pydantic_core import PydanticUseDefault

from alignment.editor import lexicons, methods
from corpora.models import Corpus, Origin
from corpora.schemas import Domain, Licence, Provider, checked
from formats.options import Options
from language import codes, encodings
from language.errors import BadInput
from language.text import CONTROLS, clean


def parse_languages(listed: str) -> str:
    return ",".join(codes.parse_list(listed))


def parse_encoding(name: str) -> str:
    return name.strip() and encodings.lookup(name.strip())


def parse_relabelling(listed: str) -> dict[str, str]:
    """`en=de,de=en` swaps two languages."""
    rules = [rule.split("=") for rule in re.split(r"\s*[,;]\s*", listed.strip()) if rule]
    if any(len(rule) != 2 for rule in rules):
        raise BadInput("write the file's label, then the true language: de=fr")
    labels, languages = (codes.parse_list([rule[side] for rule in rules]) for side in (0, 1))
    if not len(labels) == len(languages) == len(rules):
        raise BadInput("each = needs a language on both sides, as in de=fr")
    return dict(zip(labels, languages, strict=True))


def _relabelling(listed: str) -> str:
    return ",".join(map("=".join, parse_relabelling(listed).items()))


MAPPING_BYTES = 4 * 2**20
Short = Annotated[str, StringConstraints(max_length=2000)]


class Parameters(Schema):
    langs: Annotated[Short, checked(parse_languages, required=False)] = Field(
        "", description="`en,de`, source first. Optional where the files say."
    )
    origin: Origin = Origin.UNKNOWN
    domain: Domain | None = Field(None, description="The corpus's by default, like the next two.")
    provider: Provider | None = None
    licence: Licence | None = None
    review: bool = Field(False, description="Stop in the state `review` before the commit.")

    encoding: Annotated[Short, checked(parse_encoding, required=False)] = ""
    relabel: Annotated[Short, checked(_relabelling, required=False)] = Field(
        "", description="Corrects the files' language labels: `en=de,de=en` swaps two."
    )
    columns: Short = Field("", description="Tables: each language's heading or number.")
    header: bool | None = Field(None, description="Tables: whether there is a header row.")
    factors: Short = Field("", description="Factored Moses: the names, as in `word,lemma,pos`.")
    xpath: Short = Field("", description="XML documents: the elements that hold the text.")
    layout: Literal["auto", "columns", "rows"] = Field("auto", description="PDF: reading order.")
    keep_placeholders: bool = False
    documents: bool = Field(False, description="Align plain text files: they are no Moses pair.")
    skip_bad_files: bool = False

    method: Annotated[Short, checked(methods.parse, required=False)] = Field(
        "", description="Documents: `default`, `lines`, `gale-church`, `subtitles` or `neural`."
    )
    lexicon: Annotated[Short, checked(lexicons.parse, required=False)] = Field(
        "", description="Documents: corpora to learn words from, as in `ana/manuals,ben/law`."
    )
    mapping_text: str = Field(
        "", max_length=MAPPING_BYTES, description="What a mapping file holds: two names a line."
    )
    confirmed: list[tuple[Short, Short]] = Field([], description="In JSON: documents to pair.")
    denied: list[tuple[Short, Short]] = Field([], description="In JSON: documents not to pair.")

    @field_validator("origin", "domain", "provider", "licence", "header", "layout", mode="before")
    @classmethod
    def blank_is_default(cls, given: object) -> object:
        """A form sends an empty field where a program would send none."""
        if given == "":
            raise PydanticUseDefault
        return given

    @field_validator("mapping_text")
    @classmethod
    def without_controls(cls, given: str) -> str:
        return CONTROLS.sub("", given)

    @field_validator("confirmed", "denied")
    @classmethod
    def as_names(cls, given: list[tuple[str, str]]) -> list[tuple[str, str]]:
        return [(clean(one), clean(other)) for one, other in given]

    def options(self) -> Options:
        return Options(
            langs=codes.parse_list(self.langs),
            encoding=self.encoding or None,
            columns=_names(self.columns),
            header=self.header,
            factors=_names(self.factors),
            xpath=self.xpath or None,
            layout=self.layout,
            keep_placeholders=self.keep_placeholders,
            documents=self.documents,
            skip_bad_files=self.skip_bad_files,
            limits=settings.LIMITS,
        )

    def swapping(self, one: str, other: str) -> "Parameters":
        """These parameters, with what now comes out as `one` and as `other` exchanged."""
        swap, true = {one: other, other: one}, parse_relabelling(self.relabel)
        true = {lang: lang for lang in swap if lang not in true.values()} | true
        rules = ((label, swap.get(lang, lang)) for label, lang in true.items())
        relabel = ",".join(f"{label}={lang}" for label, lang in rules if label != lang)
        return self.model_copy(update={"relabel": relabel})

    def differing(self, corpus: Corpus, stated: Mapping[str, str]) -> dict[str, str]:
        """What the files state of their domain or provider, where nobody has said otherwise."""
        return {
            name: value
            for name in ("domain", "provider")
            if (value := clean(stated.get(name, ""))[:100].strip())
            and not getattr(self, name)
            and value.lower() != getattr(corpus, name).lower()
        }

    def provenance(self, corpus: Corpus) -> dict[str, str]:
        """What each document's header says of where its text comes from."""
        stated = ("domain", "provider", "licence")
        return {
            "origin": self.origin.value,
            **{name: getattr(self, name) or getattr(corpus, name) for name in stated},
        }


def _names(listed: str) -> tuple[str, ...]:
    return tuple(filter(None, map(clean, listed.split(","))))
