"""Chooses the tables that a search covers, and turns what the scan kept into hits."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.db.models.functions import Lower

from accounts.viewer import Viewer
from corpora import catalogue, permissions
from corpora.concordance import patterns
from corpora.concordance.patterns import Span
from corpora.concordance.scanning import Piece, Scan
from corpora.index import rows
from corpora.models import Corpus
from corpora.versions import Version
from language import codes
from language.errors import BadInput

SECONDS = 10.0


@dataclass(frozen=True)
class Search:
    q: str
    pattern: bool = False
    # Search only the text in this language, and show only translations into that one.
    lang: str = ""
    to: str = ""
    # `owner/name`
    corpus: str = ""


@dataclass
class Hit:
    """A pair, or a sentence on its own. Its source is a side that matched."""

    corpus: Corpus
    id: str
    source_lang: str
    target_lang: str
    source: str
    target: str
    source_spans: list[Span]
    target_spans: list[Span]

    @property
    def url(self) -> str:
        return f"{self.corpus.url('corpus-read')}?{urlencode({'pair': self.id})}"


@dataclass
class Result:
    hits: list[Hit]
    # Most hits first.
    counts: list[tuple[Corpus, int]]
    # Where time ran out, if it did. Corpora are searched in the order of their names.
    stopped_in: Corpus | None

    @property
    def count(self) -> int:
        return sum(count for _, count in self.counts)


# Other query languages. Each gives a scan for a search that is written in it, or else None.
SCANS: list[Callable[[Search, range], Scan | None]] = []


def find(viewer: Viewer, search: Search, wanted: range) -> Result:
    """Count all hits, and fetch those with the 0-based numbers `wanted`."""
    other = next(filter(None, (make(search, wanted) for make in SCANS)), None)
    scan = other or Scan(patterns.of(search.q, pattern=search.pattern), wanted)
    lang, to = (tag and codes.normalise(tag) for tag in (search.lang, search.to))
    if lang and lang == to:
        raise BadInput("the language to search and that of the translations are the same")
    corpora: dict[int, Corpus] = {}

    def pieces() -> Iterator[Piece]:
        for corpus in _corpora(viewer, search.corpus, [tag for tag in (lang, to) if tag]):
            corpora[corpus.pk] = corpus
            yield from _pieces(corpus, lang, to)

    scan.run(pieces(), SECONDS)
    spans = scan.spans()
    hits = [
        _hit(corpora[piece.corpus], piece, row, source, target)
        for (piece, row), source, target in zip(scan.kept, spans[::2], spans[1::2], strict=True)
    ]
    counts = [(corpora[number], count) for number, count in scan.counts.most_common()]
    return Result(hits, counts, corpora[scan.stopped_at.corpus] if scan.stopped_at else None)


def _corpora(viewer: Viewer, only: str, langs: list[str]) -> Iterator[Corpus]:
    found = catalogue.matching(viewer, catalogue.Filters(langs=tuple(langs))).filter(size__gt=0)
    if only:
        owner, _, name = only.partition("/")
        found = found.filter(pk=permissions.load(viewer, Corpus, owner, name).pk)
    light = found.only("name", "key", "kind", "summarised", "owner__username")
    return iter(light.order_by(Lower("owner__username"), Lower("name")))


def _pieces(corpus: Corpus, lang: str, to: str) -> Iterator[Piece]:
    # The catalogue knows the newest commit, so that no repository is opened.
    snapshot = Version(corpus, corpus.summarised).snapshot
    if lang and to:
        for table in snapshot.tables([lang, to]):
            yield Piece(table, ("target" if table.swapped else "source",), corpus.pk)
        return
    for table in snapshot.everything():
        # A table is named `de+en` or `de.unpaired`.
        held = [*table.name.partition(".")[0].split("+"), ""]
        sides = tuple(
            side
            for side, own, other in zip(rows.SIDES, held, held[1::-1], strict=False)
            if own
            and (not lang or codes.matches(lang, own))
            and (not to or codes.matches(to, other))
        )
        if sides:
            yield Piece(table, sides, corpus.pk)


def _hit(
    corpus: Corpus, piece: Piece, row: dict[str, Any], source: list[Span], target: list[Span]
) -> Hit:
    if "source" not in piece.sides or (target and not source):
        row = {rows.SWAP.get(name, name): value for name, value in row.items()}
        source, target = target, source
    langs = row["source_lang"], row["target_lang"]
    firsts = (row[f"{side}_ids"].partition(" ")[0] for side in rows.SIDES)
    pair = ".".join([row["document"], str(row["part"]), *langs, *firsts])
    return Hit(corpus, pair, *langs, row["source"], row["target"], source, target)
