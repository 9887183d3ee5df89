"""XCES, in the tree of a corpus's repository, with every list of links written out."""

import shutil
from collections.abc import Callable, Iterator, Sequence

import polars as pl
from lxml import etree

from annotation.engine.stored import MARKUP
from corpora.store import layout
from corpora.store.layout import PartKey
from corpora.store.repository import Repository
from formats import xces
from formats.model import Link
from selections.exports.archive import BLOCK, Archive
from selections.exports.sections import Section

START, END = xces.ALIGNMENT_START.encode(), xces.ALIGNMENT_END.encode()


def write_selection(archive: Archive, sections: Sequence[Section]) -> None:
    """Only the selected text is written, each side of a pair as one sentence.

    `xml/deu-eng.xml` links all of it, and `train.ces` and so on each one section.
    """
    langs = sections[0].langs
    with (archive.scratch / "all").open("wb") as everything:
        everything.write(START)
        for number, section in enumerate(sections, 1):
            with (archive.scratch / "section").open("wb") as own:
                own.write(START)
                for group in _documents(archive, section, number):
                    own.write(group)
                    everything.write(group)
                own.write(END)
            if len(langs) == 2:
                archive.move(f"{section.name}.ces", archive.scratch / "section")
        everything.write(END)
    if len(langs) == 2:
        archive.move(f"{layout.pair_folder(*langs)}.xml", archive.scratch / "all")


def _documents(archive: Archive, section: Section, number: int) -> Iterator[bytes]:
    """Write the section's documents, and yield the group of links of each."""
    position = 0
    for batch in section.batches([*section.sides, *MARKUP, "document", "certainty"]):
        runs = batch.with_columns(run=pl.col("document").rle_id())
        for frame in runs.partition_by("run"):
            position += 1
            slug = frame["document"][0].split("-", 2)[-1]
            key = PartKey(number, position, f"{section.name}-{slug}")
            ids = list(map(str, range(1, len(frame) + 1)))
            for side, lang in zip(section.sides, section.langs, strict=True):
                text = xces.Text(dict(zip(ids, frame[side].to_list(), strict=True)))
                marked = zip(ids, frame[f"{side}_markup"].to_list(), strict=True)
                text.markup = {own: markup for own, markup in marked if markup}
                archive.put(layout.text_path(key, lang), xces.write_text(text, {"lang": lang}))
            if len(section.langs) == 2:
                links = (
                    Link(
                        (own,), (own,), None if certainty is None else {"certainty": str(certainty)}
                    )
                    for own, certainty in zip(ids, frame["certainty"].to_list(), strict=True)
                )
                first, second = layout.in_folder_order(*section.langs)
                paths = layout.text_path(key, first), layout.text_path(key, second)
                group = xces.link_group(links, *paths).encode()
                archive.put(layout.links_path(key, first, second), START + group + END)
                yield group


def write_corpus(
    archive: Archive, repository: Repository, commit: str, progress: Callable[[float], None]
) -> None:
    """Every file but the README, whose place the data card takes."""
    files = repository.files(commit)
    files.pop(layout.README, None)
    for done, (path, blob) in enumerate(files.items()):
        progress(done / len(files))
        with repository.open(blob) as file, archive.open(path) as stream:
            if path.startswith("xml/") and path.count("/") == 1:
                stream.write(START)
                for include in etree.parse(file).iter("{*}include"):
                    links = repository.read(files[f"xml/{include.attrib['href']}"])
                    stream.write(links.removeprefix(START).removesuffix(END))
                stream.write(END)
            else:
                shutil.copyfileobj(file, stream, BLOCK)
