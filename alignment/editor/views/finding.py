"""Which part, languages and sentence the editor's address asks for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self
from urllib.parse import urlencode

from django.http import Http404, HttpRequest

from accounts.viewer import viewer_of
from alignment.editor import links, stored
from alignment.editor.saving import Editing
from alignment.editor.sheet import Sheet, Spot
from corpora.store.layout import PartKey
from corpora.store.pairs import PairId
from corpora.store.parts import Part
from corpora.versions import Version
from formats.model import Link
from language import codes

PAGE = 50
# What a jump looks for, what people call that, and its direction.
JUMPS: dict[str, tuple[Callable[[Link], bool], str, int]] = {
    "doubtful": (links.doubtful, "doubtful link", 1),
    "doubtful-back": (links.doubtful, "doubtful link", -1),
    "uneven": (links.uneven, "unconfirmed link that is not 1-1", 1),
    "uneven-back": (links.uneven, "unconfirmed link that is not 1-1", -1),
}


@dataclass(frozen=True)
class Place:
    editing: Editing
    sheet: Sheet
    spot: Spot
    # The languages from left to right.
    langs: tuple[str, str]
    keys: list[PartKey]

    @classmethod
    def of(cls, request: HttpRequest, version: Version) -> Self:
        query = request.GET
        pair = PairId.parse(query.get("pair", ""))
        asked = [pair.source_lang, pair.target_lang] if pair else query.get("langs", "").split(",")
        with version.corpus.repository() as repository:
            name = pair.key.document if pair else query.get("document", "")
            if not (files := stored.document(repository, version.commit, name)):
                raise Http404
            number = str(pair.key.number) if pair else query.get("part")
            key = next((key for key in files if str(key.number) == number), next(iter(files)))
            part = stored.part(repository, files[key])
        if not part.links:
            raise Unpaired(name)
        langs = _languages(part, asked)
        sheet = Sheet(part, langs[langs[0] == part.pivot])
        if not sheet.rows:
            raise Http404
        named = (
            [f"{pair.source_lang}.{pair.source}", f"{pair.target_lang}.{pair.target}"]
            if pair
            else []
        )
        spots = (
            sheet.spot(at) for at in [*named, query.get("at", "")] if at.partition(".")[0] in langs
        )
        row = max(_number(query.get("row")) - 1, (_number(query.get("page")) - 1) * PAGE)
        spot = next(filter(sheet.has, spots), sheet.spot_in(row, sheet.langs.index(langs[0])))
        editing = Editing(viewer_of(request), version, key, sheet.lang)
        return cls(editing, sheet, spot, langs, [*files])

    def at(self, version: Version, spot: Spot) -> Self:
        """The same place in a newer state. If the sentence has gone, its row stands in."""
        editing = replace(self.editing, version=version)
        sheet = editing.sheet()
        if not sheet.has(spot):
            spot = sheet.spot_in(self.sheet.row_of(self.spot), spot.side)
        return replace(self, editing=editing, sheet=sheet, spot=spot)

    def jump(self, name: str) -> Self | None:
        """The next such link, in this part or the ones beyond it."""
        wanted, _, step = JUMPS[name]
        start: int | None = self.sheet.row_of(self.spot) + step
        for key in self.keys[self.keys.index(self.editing.key) :: step]:
            editing = replace(self.editing, key=key)
            try:
                sheet = editing.sheet()
            except Http404:
                continue
            rows = range(len(sheet.rows))[::step]
            among = rows if start is None else range(start, rows.stop, step)
            if (row := sheet.first(wanted, among)) is not None:
                spot = sheet.spot_in(row, self.spot.side)
                return replace(self, editing=editing, sheet=sheet, spot=spot)
            start = None
        return None

    @property
    def fields(self) -> dict[str, str]:
        """What every address in this part has."""
        key, asked = self.editing.key, self.editing.version.asked
        found = {"document": key.document, "part": str(key.number), "langs": ",".join(self.langs)}
        return found | ({"commit": asked} if asked else {})

    def url(self, **more: str) -> str:
        query = urlencode(self.fields | more, safe=",")
        return f"{self.editing.version.corpus.url('link-editor')}?{query}"

    @property
    def here(self) -> str:
        return self.url(at=self.sheet.written(self.spot))

    @property
    def charts_url(self) -> str:
        return alignments_url(self.editing.version, self.editing.key.document, self.sheet.lang)

    @property
    def reading_url(self) -> str:
        """The parallel view, at the nearest pair from here on."""
        sheet, query = self.sheet, self.fields
        del query["part"]
        rows = sheet.rows[sheet.row_of(self.spot) :]
        if link := next((link for link in rows if link.source and link.target), None):
            pair = PairId(self.editing.key, *sheet.langs, link.source[0], link.target[0])
            query["pair"] = str(pair)
        return f"{self.editing.version.corpus.url('corpus-read')}?{urlencode(query, safe=',')}"


def alignments_url(version: Version, document: str, lang: str) -> str:
    query = {"lang": lang} | ({"commit": version.asked} if version.asked else {})
    return f"{version.corpus.url('document-alignments', document)}?{urlencode(query)}"


class Unpaired(Exception):
    """The document has one language, and so no links."""


def _languages(part: Part, asked: list[str]) -> tuple[str, str]:
    """Links are stored from the pivot, so that is one of the two whatever was asked."""
    tags = list(dict.fromkeys(filter(None, map(codes.parse, asked[:2]))))
    held = [tag for tag in codes.pick(tags, [*part.texts]) if tag]
    other = next((tag for tag in held[::-1] if tag in part.links), next(iter(part.links)))
    return (other, part.pivot) if held == [other, part.pivot] else (part.pivot, other)


def _number(text: str | None) -> int:
    return max(int(text), 1) if text and text.isdecimal() and len(text) < 10 else 1
