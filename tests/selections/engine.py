"""Runs recipes on real repositories and a real index, without Django."""

import hashlib
import itertools

from corpora.index.snapshot import Snapshot
from corpora.store import cutting, parts
from corpora.store.layout import PartKey
from corpora.store.repository import Author, Repository
from formats.model import Memory, Unit
from selections import exports
from selections.engine.funnel import Run
from selections.exports.card import Card
from selections.exports.options import Options
from selections.plans import PinnedCorpus, Plan
from selections.recipes import Recipe
from tests.selections.samples import Export


class Shelf:
    """A library of corpora in one folder."""

    model = None

    def __init__(self, folder):
        self.folder = folder
        self.corpora = {}
        self._numbers = itertools.count()

    def add(self, *documents, name="a/b", langs=("en", "de"), licence="MIT"):
        """A document is tuples in `langs` or a format's item, perhaps paired with a header."""
        number = next(self._numbers)
        with Repository.create(self.folder / f"{number}.git") as git, git.batch() as batch:
            for position, document in enumerate(documents, 1):
                item, header = document if isinstance(document, tuple) else (document, {})
                if isinstance(item, list):
                    units = [Unit(dict(zip(langs, row, strict=True))) for row in item]
                    item = Memory("sample", "tmx", langs[0], units)
                for part in cutting.cut(item, PartKey(1, position, "sample"), header):
                    parts.write_part(batch, part)
            commit = git.commit(batch, Author("ana", "ana@example.org"), "Add a sample")
        facts = {"name": name, "commit": commit, "licence": licence, "provider": "Example Ltd"}
        self.corpora[name] = PinnedCorpus(id=number, **facts)
        return self

    def upload(self, *lines):
        content = "\n".join(lines).encode()
        digest = hashlib.sha256(content).hexdigest()
        self.text(digest).write_bytes(content)
        return digest

    def snapshot(self, corpus):
        stem = self.folder / str(corpus.id)
        return Snapshot(stem.with_suffix(".git"), stem.with_suffix(".index"), corpus.commit)

    def text(self, digest):
        return self.folder / digest

    def run(self, *steps, langs=("en", "de"), sources=({"corpus": "a/b"},), work=None, **more):
        pinned = [{**source, "commit": self.corpora[source["corpus"]].commit} for source in sources]
        recipe = Recipe.parse({"langs": langs, "sources": pinned, "steps": steps, **more})
        corpora = {source.key: self.corpora[source.name] for source in recipe.sources}
        return Run(Plan(recipe=recipe, corpora=corpora), self, work)

    def kept(self, *steps, part="all", **more):
        run = self.run(*steps, **more)
        return run.kept(run.outcome(charts=True).checked().fates, part).texts().rows()

    def export(self, run, format="moses", **options):
        outcome = run.outcome().checked()
        (scratch := self.folder / f"scratch-{next(self._numbers)}").mkdir()
        card = Card("a/selection", run.plan, outcome.funnel, Options(format=format, **options))
        exports.write(scratch / "export.zip", scratch, run, outcome.fates, card)
        return Export((scratch / "export.zip").read_bytes())
