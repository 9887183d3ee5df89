"""The files of one trained dictionary, and looking things up in them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import polars as pl

from annotation.engine import dictionaries, linking
from annotation.engine.terms import MARK, Terms
from corpora.index.rows import SIDES
from language.text import clean

EXAMPLES = 3
SYNONYMS = 20
# The ending of each download's name.
DOWNLOADS = {"tsv": "tsv", "tbx": "tbx", "synonyms": "synonyms.tsv", "pharaoh": "links.zip"}


@dataclass
class Example:
    source: str
    target: str
    source_spans: list[tuple[int, int]]
    target_spans: list[tuple[int, int]]


@dataclass
class Translation:
    word: str
    pos: str | None
    probability: float
    examples: list[Example] = field(default_factory=list)


@dataclass
class Entry:
    word: str
    pos: str | None
    seen: int
    translations: list[Translation]
    synonyms: list[Translation] = field(default_factory=list)

    @property
    def untranslated(self) -> float:
        return max(0.0, 1 - sum(one.probability for one in self.translations))


@dataclass(frozen=True)
class Folder:
    path: Path
    langs: Sequence[str]

    def direction(self, backward: bool) -> Sequence[str]:
        return self.langs[::-1] if backward else self.langs

    def download(self, kind: str, backward: bool = False) -> Path:
        """The links are the same file in both directions."""
        langs = self.direction(backward and kind != "pharaoh")
        return self.path / f"{'-'.join(langs)}.{DOWNLOADS[kind]}"

    def entries_path(self, backward: bool) -> Path:
        return self.path / ("backward.parquet" if backward else "forward.parquet")

    def entries(self, backward: bool) -> pl.LazyFrame:
        return self._scan(self.entries_path(backward).name)

    def search(self, start: str, backward: bool, wanted: range) -> tuple[int, list[Entry]]:
        """The words that begin with `start` in any case: that word itself, then the commonest."""
        found = self.entries(backward)
        if start := pl.escape_regex(clean(start)[:200]):
            found = found.filter(pl.col("word").str.contains(f"(?i)^{start}"))
            found = found.sort(~pl.col("word").str.contains(f"(?i)^{start}$"), maintain_order=True)
        grouped = _grouped(found)
        return len(grouped), list(map(_entry, grouped[wanted.start : wanted.stop].to_dicts()))

    def look_up(self, word: str, backward: bool) -> list[Entry]:
        """An entry for each of the word's parts of speech, with examples and synonyms."""
        own = self.entries(backward).filter(word=clean(word))
        entries = list(map(_entry, _grouped(own).to_dicts()))
        composed = _grouped(dictionaries.synonyms(own, self.entries(not backward)))
        synonyms = {row["pos"]: _entry(row).translations for row in composed.to_dicts()}
        for entry in entries:
            entry.synonyms = synonyms.get(entry.pos, [])[:SYNONYMS]
            self._add_examples(entry, backward)
        return entries

    def links(self, pairs: Sequence[Sequence[Terms]], backward: bool) -> list[linking.Links]:
        table = self._scan("table.parquet")
        table = dictionaries.turned(table) if backward else table
        wanted = list({term for source, _ in pairs for term in source.terms})
        return linking.link_words(table.filter(pl.col("source").is_in(wanted)).collect(), pairs)

    def _add_examples(self, entry: Entry, backward: bool) -> None:
        own, other = SIDES[::-1] if backward else SIDES
        found = self._scan("examples.parquet").filter(pl.col(own) == _term(entry)).collect()
        pairs = self._scan("pairs.parquet").filter(pl.col("pair").is_in(found["pair"].implode()))
        found = found.join(pairs.collect(), "pair", suffix="_text").sort("rank", "pair")
        for translation in entry.translations:
            for row in found.filter(pl.col(other) == _term(translation)).to_dicts():
                spans = ([(row[f"{side}_start"], row[f"{side}_end"])] for side in (own, other))
                translation.examples.append(
                    Example(row[f"{own}_text"], row[f"{other}_text"], *spans)
                )

    def _scan(self, name: str) -> pl.LazyFrame:
        return pl.scan_parquet(self.path / name, glob=False, hive_partitioning=False)


def _term(named: Entry | Translation) -> str:
    return f"{named.word}{MARK}{named.pos}" if named.pos else named.word


def _grouped(entries: pl.LazyFrame) -> pl.DataFrame:
    by_word = entries.group_by("word", "pos", "seen", maintain_order=True)
    return by_word.agg("translation", "translation_pos", "probability").collect()


def _entry(row: dict[str, Any]) -> Entry:
    found = map(Translation, row["translation"], row["translation_pos"], row["probability"])
    return Entry(row["word"], row["pos"], row["seen"], list(found))
