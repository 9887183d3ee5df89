"""Trains a dictionary and writes all its files."""

import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from annotation.engine import dictionaries, linking, tokens, training
from annotation.engine.folder import EXAMPLES, Folder
from annotation.engine.terms import Counted
from corpora.index.rows import SIDES
from formats.annotated import czeng, tbx
from formats.annotated.words import form_of
from formats.model import Unit
from formats.output import batches, write_lines

# An example of about this many characters shows a word in use and is quickly read.
_HANDY = 60
_EXAMPLE = {"source": pl.String, "target": pl.String, "pair": pl.Int64, "rank": pl.Int64}
_EXAMPLE |= {f"{side}_{edge}": pl.Int64 for side in SIDES for edge in ("start", "end")}


@dataclass
class Building:
    folder: Folder
    counted: Counted
    scratch: Path
    warn: Callable[[str], None]
    progress: Callable[[float, str], None]
    pairs: int = 0

    def run(self, units: Iterable[Unit], size: int) -> None:
        """`size` is the number of units. They are read once, and wait on disk in batches."""
        table = training.train(
            self._spooled(units, size),
            self.warn,
            lambda done: self.progress(0.4 + 0.15 * done, "Aligning words"),
        )
        self.counted.check(table)
        table.sort("source", "target").write_parquet(self.folder.path / "table.parquet")
        self._write_examples(self._link(table))
        self.progress(0.95, "Writing the dictionaries")
        for backward, own in enumerate((table.lazy(), dictionaries.turned(table.lazy()))):
            dictionaries.entries(own).collect().write_parquet(
                self.folder.entries_path(bool(backward))
            )
        for backward in (False, True):
            self._write_downloads(backward)

    def _spooled(self, units: Iterable[Unit], size: int) -> Iterator[Sequence[list[str]]]:
        for number, batch in enumerate(batches(units, 2000)):
            self.progress(0.4 * self.pairs / size, "Reading")
            frame = pl.DataFrame(
                {"pair": range(self.pairs, self.pairs + len(batch))}
                | self._side(batch, 0)
                | self._side(batch, 1)
            )
            frame.write_parquet(self.scratch / f"batch-{number:08}.parquet")
            self.pairs += len(batch)
            yield from frame.select("source_terms", "target_terms").iter_rows()

    def _side(self, units: Sequence[Unit], side: int) -> dict[str, Sequence[object]]:
        lang, rows = self.folder.langs[side], []
        for unit in units:
            text = unit.texts[lang]
            annotation = (unit.annotations or {}).get(lang) or tokens.annotate(text)
            words = annotation.words
            forms = " ".join(["_".join(form_of(text, word).split()) for word in words])
            starts, ends = [word.start for word in words], [word.end for word in words]
            rows.append((text, forms, *self.counted.terms(text, annotation), starts, ends))
        names = (
            SIDES[side] + end for end in ("", "_words", "_terms", "_edges", "_starts", "_ends")
        )
        return dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))

    def _batches(self) -> list[Path]:
        return sorted(self.scratch.glob("batch-*.parquet"))

    def _link(self, table: pl.DataFrame) -> pl.DataFrame:
        """Write the links of every pair, and return the best examples of each translation."""
        source, target = self.folder.langs
        names = [f"corpus.{source}", f"corpus.{target}", f"corpus.{source}-{target}.align"]
        examples = [pl.DataFrame(schema=_EXAMPLE)]
        with ExitStack() as stack:
            files = [stack.enter_context((self.scratch / name).open("wb")) for name in names]
            for number, path in enumerate(paths := self._batches()):
                self.progress(0.55 + 0.4 * number / len(paths), "Linking words")
                frame = pl.read_parquet(path, glob=False)
                links = linking.link(table, frame.select("source_terms", "target_terms").rows())
                edges = frame["source_edges"].to_list(), frame["target_edges"].to_list()
                lines = map(czeng.pharaoh, map(linking.of_words, links, *edges))
                columns: list[Iterable[str]] = [frame["source_words"], frame["target_words"], lines]
                for column, file in zip(columns, files, strict=True):
                    write_lines(column, file)
                examples.append(_best(_examples(frame, links)))
                if sum(map(len, examples[1:])) > len(examples[0]):
                    examples = [_best(pl.concat(examples))]
        with zipfile.ZipFile(self.folder.download("pharaoh"), "w", zipfile.ZIP_DEFLATED) as archive:
            for name in names:
                archive.write(self.scratch / name, name)
        return _best(pl.concat(examples))

    def _write_examples(self, examples: pl.DataFrame) -> None:
        examples.sort("source", "target").write_parquet(self.folder.path / "examples.parquet")
        texts = pl.scan_parquet(self._batches(), glob=False).select("pair", *SIDES)
        used = texts.filter(pl.col("pair").is_in(examples["pair"].unique().implode()))
        used.sink_parquet(self.folder.path / "pairs.parquet", row_group_size=10_000)

    def _write_downloads(self, backward: bool) -> None:
        folder, found = self.folder, self.folder.entries(backward)
        with folder.download("tsv", backward).open("wb") as file:
            dictionaries.write_tsv(found, file)
        with folder.download("synonyms", backward).open("wb") as file:
            dictionaries.write_tsv(dictionaries.synonyms(found, folder.entries(not backward)), file)
        with folder.download("tbx", backward).open("wb") as file:
            tbx.write(dictionaries.terms(found), folder.direction(backward), file)


def _examples(batch: pl.DataFrame, links: Sequence[linking.Links]) -> pl.DataFrame:
    found = [(row, *link) for row, own in enumerate(links) for link in own]
    places = pl.DataFrame(found, dict.fromkeys(["row", *SIDES], pl.Int64), orient="row")
    rows = batch[places["row"]].with_columns(source_at=places["source"], target_at=places["target"])
    columns = {"rank": (pl.col("source").str.len_chars().cast(pl.Int64) - _HANDY).abs()}
    for side in SIDES:
        at, edges = pl.col(f"{side}_at"), pl.col(f"{side}_edges").list
        columns[side] = pl.col(f"{side}_terms").list.get(at)
        columns[f"{side}_start"] = pl.col(f"{side}_starts").list.get(edges.get(at))
        columns[f"{side}_end"] = pl.col(f"{side}_ends").list.get(edges.get(at + 1) - 1)
    return rows.with_columns(**columns).select(*_EXAMPLE)


def _best(examples: pl.DataFrame) -> pl.DataFrame:
    """Examples of one length are most likely copies of one pair, so only the first stays."""
    distinct = examples.sort("rank", "pair").unique(
        [*SIDES, "rank"], keep="first", maintain_order=True
    )
    return distinct.filter(pl.int_range(pl.len()).over(SIDES) < EXAMPLES)
