"""What the aligner learns beforehand from corpora that a person may read."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import polars as pl
from django.core.exceptions import PermissionDenied
from django.http import Http404

from accounts.viewer import Viewer
from corpora import versions
from corpora.index.snapshot import scan
from corpora.models import Role
from corpora.versions import Version
from language.codes import primary
from language.errors import BadInput

if TYPE_CHECKING:
    from alignment.engine.lexicon import Lexicon

MOST_CORPORA = 20
# The engine samples what it is given, so reading more than this would only take time.
MOST_PAIRS = 200_000


def parse(listed: str) -> str:
    names = list(dict.fromkeys(filter(None, re.split(r"[\s,;]+", listed))))
    if wrong := next((name for name in names if name.count("/") != 1), None):
        raise BadInput(f"“{wrong[:60]}” is not a corpus; write owner/name")
    if len(names) > MOST_CORPORA:
        raise BadInput(f"a lexicon is learned from at most {MOST_CORPORA} corpora")
    return ",".join(names)


@dataclass
class Teachers:
    versions: list[Version]

    @classmethod
    def load(cls, viewer: Viewer, listed: str, pinned: Mapping[str, str] | None = None) -> Self:
        """`pinned` is the `commits` of an earlier run, which this one is to repeat."""
        found = []
        for name in filter(None, listed.split(",")):
            owner, _, rest = name.partition("/")
            try:
                asked = (pinned or {}).get(name.lower())
                found.append(versions.load(viewer, owner, rest, asked, Role.READER))
            except (Http404, PermissionDenied):
                # Others may see this message, so it names no corpus.
                cause = "a corpus to learn words from does not exist, or you may not read it"
                raise BadInput(cause) from None
        return cls(found)

    @property
    def commits(self) -> dict[str, str]:
        return {str(one.corpus).lower(): one.commit for one in self.versions if one.commit}

    def __str__(self) -> str:
        """For a log, whose readers must not learn the name of a private corpus."""
        names = (
            f"{one.corpus} at {one.commit}" if one.corpus.public else "a private corpus"
            for one in self.versions
        )
        return f"lexicon from {', '.join(names)}" if self.versions else "no lexicon"

    def lexicon(self, langs: Sequence[str]) -> "Lexicon | None":
        """None if the corpora have no pairs in these languages."""
        from alignment.engine.lexicon import Lexicon

        pairs = list(self._pairs(langs))
        return Lexicon.learn(pairs, langs) if pairs else None

    def _pairs(self, langs: Sequence[str]) -> Iterator[tuple[str, str]]:
        # A lexicon serves every region of its languages.
        wanted = [*map(primary, langs)] if primary(langs[0]) != primary(langs[1]) else langs
        for version in self.versions:
            tables = version.snapshot.tables(wanted)
            step = sum(table.rows for table in tables) * len(self.versions) // MOST_PAIRS + 1
            for table in tables:
                rows = scan([table]).filter(~pl.col("banned")).select("source", "target")
                yield from rows.gather_every(step).collect().iter_rows()
