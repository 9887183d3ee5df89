"""Where the engine finds what a plan names. Access is checked before anything gets here."""

import os
from pathlib import Path

from corpora.index.snapshot import Snapshot
from corpora.models import Corpus
from corpora.versions import Version as CorpusVersion
from language.errors import BadInput
from selections import links, texts
from selections.engine.funnel import Run
from selections.engine.splits import Fates
from selections.engine.work import Work
from selections.models import Version
from selections.plans import PinnedCorpus, PinnedSelection, Plan


class Stored:
    def __init__(self) -> None:
        self.model = os.environ.get("CORPUSHUB_EMBEDDING_MODEL")

    def snapshot(self, corpus: PinnedCorpus) -> Snapshot:
        if not (found := Corpus.objects.filter(pk=corpus.id).first()):
            raise BadInput(f"the corpus {corpus.name} no longer exists")
        return CorpusVersion(found, corpus.commit).snapshot

    def fates(self, selection: PinnedSelection) -> Fates | None:
        found = Version.objects.filter(selection=selection.id, number=selection.version).first()
        return fates_of(found) if found else None

    def text(self, digest: str) -> Path:
        return texts.path_of(digest)


def run_of(plan: Plan, work: Work | None = None) -> Run:
    return Run(plan, Stored(), work)


def fates_of(version: Version) -> Fates | None:
    """None until the version has been committed."""
    if not version.commit:
        return None
    with version.selection.repository() as repository:
        return links.read_fates(repository, version.commit)
