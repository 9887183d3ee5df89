"""Lets dictionaries be trained on a version of a selection, as they are on corpora."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self
from uuid import UUID

import numpy as np
import polars as pl
from django.http import HttpRequest, HttpResponse
from ninja import Query, Router, Status

from accounts.paging import Listing, Window
from accounts.viewer import Viewer
from annotation.api.dictionaries import DictionaryOut, Train, Training, listed, train_on
from annotation.engine.stored import MARKUP
from annotation.sources import Source
from corpora.index.rows import SIDES
from corpora.models import Role
from language import codes
from selections import access, saving
from selections.engine import splits
from selections.engine.work import Work
from selections.library import fates_of, run_of
from selections.models import Selection, Version
from selections.views import frame

router = Router(tags=["dictionaries"])


@dataclass
class OfSelection(Source):
    """Only the training section counts, so that a dictionary knows nothing of the test sets."""

    version: Version

    model = Selection
    parameter = "version"
    template = "selections/frame.html"

    @classmethod
    def open(cls, viewer: Viewer, resource: Selection, state: str | None, needed: Role) -> Self:
        return cls(access.load(viewer, resource.owner.username, resource.name, state, needed))

    @property
    def resource(self) -> Selection:
        return self.version.selection

    @property
    def state(self) -> str:
        return str(self.version.number)

    def corpora(self) -> list[int]:
        return [corpus.id for corpus in self.version.plan.text_corpora()]

    def languages(self) -> list[str]:
        return list(self.version.plan.recipe.langs)

    def has(self, langs: Sequence[str]) -> bool:
        return None not in codes.pick(langs, self.languages())

    def pairs(self, langs: Sequence[str]) -> tuple[int, Iterator[pl.DataFrame]]:
        saving.seal(self.version, Work())
        run, fates = run_of(self.version.plan), fates_of(self.version)
        assert fates is not None
        kept = run.kept(fates)
        named = splits.sections(run.recipe.split).items()
        training = [number for number, name in named if name.startswith("train")]
        rows = kept.where(np.isin(fates[kept.positions], training))
        columns = [*SIDES, *MARKUP]
        frames = rows.frames(columns)
        if codes.pick(langs, self.languages())[0] != self.languages()[0]:
            turned = dict(zip(columns, [*SIDES[::-1], *MARKUP[::-1]], strict=True))
            frames = (one.rename(turned) for one in frames)
        return len(rows), frames

    def show(
        self, request: HttpRequest, template: str, context: dict[str, Any], status: int = 200
    ) -> HttpResponse:
        return frame.show(request, self.resource, template, context, status)


@router.post("/{owner}/{name}/dictionaries", response={202: Training})
def train_on_selection(
    request: HttpRequest, owner: str, name: str, body: Train, version: str = ""
) -> Status[dict[str, UUID | None]]:
    return train_on(request, Selection.KIND, owner, name, version, body)


@router.get("/{owner}/{name}/dictionaries", response=Listing[DictionaryOut])
def list_of_selection(
    request: HttpRequest, owner: str, name: str, window: Query[Window]
) -> dict[str, Any]:
    return listed(request, Selection.KIND, owner, name, window)
