"""How a job changes much of a corpus without keeping other writers waiting.

The new state is worked out before the lock is taken. If somebody has committed meanwhile, it is
worked out again under the lock, which redoes only the parts that they touched.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import takewhile
from typing import NamedTuple

from corpora import versions, writing
from corpora.index.shards import Packer
from corpora.models import Corpus
from corpora.store import parts, trees
from corpora.store.batch import Batch
from corpora.store.layout import PartKey
from corpora.store.parts import Files, Part
from corpora.store.repository import Repository
from corpora.versions import Version
from jobs.running import Running
from language.errors import BadInput


class Plan(NamedTuple):
    tree: trees.Tree
    # A commit that files were taken from, so that its index can serve again.
    source: str | None = None
    # Whether `source` becomes the second parent.
    merges: bool = False


class Rewrite:
    def __init__(
        self, running: Running, corpus: Corpus, repository: Repository, batch: Batch
    ) -> None:
        self.running, self.corpus, self.repository, self.batch = running, corpus, repository, batch
        self.branch = self._permitted_branch()
        self._packer = Packer(corpus.index_path)
        self._done: dict[tuple[tuple[str, str], ...], Files] = {}
        self._trailer = f"Job: {running.job.pk}"

    def committed(self) -> str | None:
        """The commit of an earlier run of this job, which must not be made a second time."""
        history = self.repository.history(self.repository.head(self.branch))
        since = takewhile(lambda revision: revision.id != self.running.params["since"], history)
        return next((one.id for one in since if one.message.endswith(self._trailer)), None)

    def store(self, part: Part, before: Files) -> Files:
        files = parts.write_part(self.batch, part, before)
        self._packer.add(part, files)
        return files

    def each_part(
        self, head: str, wanted: Callable[[PartKey, Files], bool], change: Callable[[Part], Part]
    ) -> Plan:
        held, tree = trees.split(trees.read(self.repository, head))
        for number, (key, files) in enumerate(held.items()):
            self.progress(number / len(held))
            if wanted(key, files):
                if (name := tuple(sorted(files.items()))) not in self._done:
                    part = change(parts.read_part(self.repository, files))
                    self._done[name] = self.store(part, files)
                files = self._done[name]
            tree.update(files)
        return Plan(tree)

    def progress(self, fraction: float) -> None:
        self.running.progress(0.95 * fraction, "Working out the changes")

    def commit(
        self,
        plan: Callable[[str], Plan],
        check: Callable[[], None] = lambda: None,
        afterwards: Callable[[str], None] = lambda _: None,
    ) -> str | None:
        """None means that nothing changes. `check` and `afterwards` run under the lock."""
        running = self.running
        head = self._existing(self.repository.head(self.branch))
        planned = self._prepared(plan, head)
        with writing.draft(self.corpus, self.branch, self.batch) as draft:
            if draft.base != head:
                planned = self._prepared(plan, head := self._existing(draft.base))
            # The job may have run long, so what held when it was started is asked again.
            self.corpus.refresh_from_db()
            self._permitted_branch()
            check()
            running.checkpoint()
            draft.shards = [
                *self._packer.shards,
                *Version(self.corpus, planned.source).snapshot.shards,
            ]
            assert running.viewer.user
            message = f"{running.params['message']}\n\n{self._trailer}"
            merged = planned.source if planned.merges else None
            made = draft.commit(running.viewer.user, message, merged).commit
            if made is None or made == head:
                return None
            afterwards(made)
            return made

    def _prepared(self, plan: Callable[[str], Plan], head: str) -> Plan:
        planned = plan(head)
        self._packer.flush()
        self.running.progress(0.95, "Saving")
        self.batch.changes = trees.changes(trees.read(self.repository, head), planned.tree)
        self.batch.publish()
        return planned

    def _permitted_branch(self) -> str:
        viewer = self.running.viewer
        version = versions.at(viewer, self.corpus, self.running.params["version"])
        return versions.branch_to_change(viewer, version)

    @staticmethod
    def _existing(head: str | None) -> str:
        if head is None:
            raise BadInput("the version has been discarded")
        return head


@contextmanager
def rewrite(running: Running) -> Iterator[Rewrite]:
    if (corpus := Corpus.objects.filter(pk=running.params["corpus"]).first()) is None:
        raise BadInput("the corpus has been deleted")
    with corpus.repository() as repository, repository.batch() as batch:
        yield Rewrite(running, corpus, repository, batch)
