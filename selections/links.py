"""What a version's commit holds: its plan, the fate of every pair, and the XCES links."""

import zlib
from collections.abc import Iterator

import numpy as np
import polars as pl

from corpora.store import layout
from corpora.store.layout import PartKey
from corpora.store.repository import Repository
from formats import xces
from selections.engine.funnel import Run
from selections.engine.splits import Fates
from selections.plans import PinnedCorpus

PLAN = "selection.json"
FATES = "fates.zlib"
LINKS = "links"
_FILE = ["document", "part", "source_lang", "target_lang"]


def contents(run: Run, fates: Fates) -> Iterator[tuple[str, bytes]]:
    """Paths and their content, one at a time."""
    yield PLAN, run.plan.as_text().encode()
    yield FATES, zlib.compress(fates.tobytes(), 1)
    # As the LetsMT paper advises, monolingual selections keep no list of their sentences.
    if len(run.recipe.langs) == 1:
        return
    corpora = run.plan.all_corpora()
    for part in ("train", "dev", "test"):
        rows = run.kept(fates, part)
        for number, (piece, places) in enumerate(rows.by_piece(), 1):
            frame = piece.read([*_FILE, "source_ids", "target_ids"])[places]
            yield f"{LINKS}/{part}/{number:05}.ces", _links(frame, corpora[piece.corpus])


def read_fates(repository: Repository, commit: str) -> Fates:
    content = repository.read(str(repository.find(commit, FATES)))
    return np.frombuffer(zlib.decompress(content), np.uint8)


def _links(frame: pl.DataFrame, corpus: PinnedCorpus) -> bytes:
    groups = frame.group_by(_FILE, maintain_order=True).agg(
        pl.format('<link xtargets="{};{}"/>\n', "source_ids", "target_ids").str.join()
    )
    pieces = [xces.ALIGNMENT_START]
    for document, part, *langs, links in groups.rows():
        key = PartKey.parse(document, part)
        assert key
        paths = (f"{corpus.name}@{corpus.commit}/{layout.text_path(key, lang)}" for lang in langs)
        start, end = xces.link_group([], *paths).splitlines(keepends=True)
        pieces += start, links, end
    return "".join([*pieces, xces.ALIGNMENT_END]).encode()
