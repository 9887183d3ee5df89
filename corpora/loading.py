"""Fills a batch with any number of parts, and indexes them while they are still in memory."""

import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, Self

from corpora.index import shards
from corpora.index.counts import Counts
from corpora.index.shards import Packer, Shard
from corpora.store import layout, objects, parts
from corpora.store.batch import Batch
from corpora.store.parts import Part
from jobs.crew import Crew


class Task(NamedTuple):
    part: Part
    counts: Counts
    index_folder: Path


Blobs = dict[str, objects.Packed]


class Loader:
    """Large parts are shared out among idle workers. Small ones are packed together here."""

    def __init__(self, batch: Batch, index: Path, scratch: Path) -> None:
        self.batch = batch
        self._packer = Packer(index)
        self._crew = Crew(prepare, scratch)
        self._large: list[str] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        """After an error the shards go at once, since they may be what has filled the disk."""
        self._crew.close()
        if error:
            for name in [*self._large, *(shard.name for shard in self._packer.shards)]:
                shutil.rmtree(self._packer.folder / "shards" / name, ignore_errors=True)

    def add(self, part: Part) -> Counts:
        counts = Counts.of(part)
        if shards.is_full(counts):
            self._packer.flush()
            self._keep(self._crew.submit(Task(part, counts, self._packer.folder)))
        else:
            self._packer.add(part, parts.write_part(self.batch, part), counts)
        return counts

    def forget(self, document: str) -> None:
        """Leave out a document whose file failed after some of its parts were added."""
        self._keep(self._crew.drain())
        places = {path: layout.place(path) for path in self.batch.changes}
        self.batch.forget(path for path, at in places.items() if at and at.key.document == document)

    def finish(self) -> list[Shard]:
        """Return the shards of the small parts. Those of large ones are found by their names."""
        self._keep(self._crew.drain())
        self._crew.close()
        self._packer.flush()
        return self._packer.shards

    def _keep(self, results: Iterable[Blobs]) -> None:
        for blobs in results:
            self._large.append(shards.shard_name([{path: b.name for path, b in blobs.items()}]))
            for path, blob in blobs.items():
                self.batch.put_packed(path, blob)


def prepare(task: Task) -> Blobs:
    blobs = {path: objects.packed(content) for path, content in parts.contents(task.part)}
    packer = Packer(task.index_folder)
    packer.add(task.part, {path: blob.name for path, blob in blobs.items()}, task.counts)
    packer.flush()
    return blobs
