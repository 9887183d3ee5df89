"""A shard's annotation in Parquet files beside its tables, so that no reader parses documents."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl

from corpora.index import sealed, shards
from corpora.index.rows import SIDES
from corpora.index.shards import Shard
from corpora.index.snapshot import Snapshot, Table
from corpora.store import layout
from corpora.store.layout import PartKey
from corpora.store.repository import Repository
from formats import xces
from formats.annotated import words
from formats.annotated.tags import lemma_of, part_of_speech, tag_of
from formats.model import Annotation, Unit

# What `with_markup` needs of a row, and what it adds.
KEYS = ["document", "part", *(side + end for side in SIDES for end in ("", "_lang", "_ids"))]
MARKUP = [f"{side}_markup" for side in SIDES]
_SENTENCE = {"document": pl.String, "part": pl.UInt32, "lang": pl.String, "ids": pl.String}
_SENTENCE |= {"text": pl.String, "markup": pl.String}
# The columns of `words_of` that are no attributes. No attribute's name has a space.
ROW, START, END = PLACE = "in row", "from character", "to character"
# A file could give every word an attribute of another name.
MOST_ATTRIBUTES = 50


def _kept(path: Path, compute: Callable[[], pl.DataFrame]) -> pl.LazyFrame:
    if not sealed.is_whole(path):
        shards.write_table(path, compute())
    return pl.scan_parquet(path, glob=False, hive_partitioning=False)


def sentences_of(snapshot: Snapshot, shard: Shard) -> pl.LazyFrame:
    """The annotated sentences."""

    def rows() -> Iterator[tuple[object, ...]]:
        with Repository(snapshot.repository) as repository:
            files = (file for entry in snapshot.entries(shard) for file in entry.files.items())
            for path, blob in files:
                if not ((place := layout.place(path)) and len(place.langs) == 1):
                    continue
                if b"<w" in (content := repository.read(blob)):
                    text, _ = xces.read_text(content)
                    part = place.key.document, place.key.number, place.langs[0]
                    yield from ((*part, k, text.sentences[k], v) for k, v in text.markup.items())

    path = shards.table_path(snapshot.folder, shard, "annotated-1")
    return _kept(path, lambda: pl.DataFrame(list(rows()), _SENTENCE, orient="row"))


def coverage(snapshot: Snapshot) -> Counter[str]:
    """The number of annotated sentences in each language."""
    counts: Counter[str] = Counter()
    for shard in snapshot.shards:
        counts.update(dict(sentences_of(snapshot, shard).group_by("lang").len().collect().rows()))
    return counts


def with_markup(snapshot: Snapshot, shard: Shard, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `MARKUP` to rows of the shard. It is null unless all of a side's text is annotated.

    Text that a repair has changed is other text than was annotated.
    """
    known = sentences_of(snapshot, shard).collect()
    for side, name in zip(SIDES, MARKUP, strict=True):
        own = rows.select("document", "part", lang=f"{side}_lang", ids=f"{side}_ids", text=side)
        found = own.join(known, own.columns, how="left", maintain_order="left")["markup"]
        if len(known) and len(several := own["ids"].str.contains(" ").arg_true()):
            found.scatter(several, pl.Series(_joined(known, own[several]), dtype=pl.String))
        rows = rows.with_columns(found.alias(name))
    return rows


def _joined(known: pl.DataFrame, sides: pl.DataFrame) -> list[str | None]:
    single = sides.select("document", "part", "lang", pl.col("ids").str.split(" ")).explode("ids")
    wanted = known.join(single, single.columns, how="semi")
    sentences = {row[:4]: row[4:] for row in wanted.iter_rows()}
    joined: list[str | None] = []
    for *part, ids, text in sides.iter_rows():
        found = [one for key in ids.split() if (one := sentences.get((*part, key)))]
        whole = " ".join(own for own, _ in found) == text
        annotation = words.join((own, xces.from_markup(markup)) for own, markup in found)
        joined.append(xces.to_markup(text, annotation) if whole else None)
    return joined


def parsed(markup: str | None) -> Annotation | None:
    return xces.from_markup(markup) if markup else None


def units_of(rows: pl.DataFrame, langs: Sequence[str]) -> Iterator[Unit]:
    """The rows have their texts and `MARKUP`."""
    count = len(langs)
    for row in rows.select(*SIDES[:count], *MARKUP[:count]).iter_rows():
        found = zip(langs, map(parsed, row[count:]), strict=True)
        annotations = {lang: annotation for lang, annotation in found if annotation}
        yield Unit(dict(zip(langs, row, strict=False)), annotations=annotations)


def of_rows(snapshot: Snapshot, rows: Sequence[Mapping[str, Any]]) -> list[list[Annotation | None]]:
    """The annotation of both sides of a few rows, from anywhere in the snapshot."""
    starts = [shard.first for shard in snapshot.shards]
    groups = defaultdict(list)
    for number, row in enumerate(rows):
        key = PartKey.parse(row["document"], row["part"])
        assert key
        groups[bisect_right(starts, key) - 1].append(number)
    found: dict[int, tuple[str | None, ...]] = {}
    for place, numbers in groups.items():
        frame = pl.DataFrame({name: [rows[n][name] for n in numbers] for name in KEYS})
        frame = with_markup(snapshot, snapshot.shards[place], frame.cast({"part": pl.UInt32}))
        found |= dict(zip(numbers, frame.select(MARKUP).rows(), strict=True))
    return [list(map(parsed, found[number])) for number in range(len(rows))]


def words_path(table: Table, side: str) -> Path:
    return shards.table_path(table.snapshot.folder, table.shard, f"{table.name}.{side}-words-1")


def words_of(table: Table, side: str) -> pl.LazyFrame:
    """A row for each annotated word on one side of the table as it is stored, in order."""

    def compute() -> pl.DataFrame:
        rows = pl.scan_parquet(table.path, glob=False).select(KEYS).collect()
        rows = with_markup(table.snapshot, table.shard, rows)
        return _word_frame(
            rows.with_row_index().select("index", side, f"{side}_markup").drop_nulls().rows()
        )

    return _kept(words_path(table, side), compute)


def _word_frame(sentences: Iterable[tuple[int, str, str]]) -> pl.DataFrame:
    places: list[tuple[int, int, int]] = []
    columns: dict[str, dict[int, str | None]] = {n: {} for n in ("word", "lemma", "pos", "upos")}

    def enter(name: str, at: int, value: str | None) -> None:
        if name in columns or (len(columns) < MOST_ATTRIBUTES and words.is_name(name)):
            columns.setdefault(name, {})[at] = value

    for row, text, markup in sentences:
        annotation, before = xces.from_markup(markup), len(places)
        for first, end, said in words.regions_of(annotation):
            for at in range(before + first, before + end):
                enter(said["type"], at, said.get("label") or lemma_of(said) or said["type"])
        for at, word in enumerate(annotation.words, before):
            said = word.attributes
            places.append((row, word.start, word.end))
            for name, value in said.items():
                enter(name, at, value)
            columns["word"][at], columns["lemma"][at] = words.form_of(text, word), lemma_of(said)
            columns["pos"][at], columns["upos"][at] = tag_of(said), part_of_speech(said)
    return pl.DataFrame(places, dict.fromkeys(PLACE, pl.Int32), orient="row").with_columns(
        pl.Series(name, list(map(values.get, range(len(places)))), pl.String)
        for name, values in columns.items()
    )
