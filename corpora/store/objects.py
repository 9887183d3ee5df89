"""Writes Git objects to disk.

Dulwich reads them, but its own writers do not suit us: they compress several times more slowly,
hold a whole LFS object in memory, and leave lock files that outlive a killed process.
"""

import hashlib
import os
import shutil
import struct
import tempfile
from pathlib import Path
from typing import BinaryIO, NamedTuple

from dulwich.object_format import DEFAULT_OBJECT_FORMAT
from dulwich.objects import Blob, ShaFile
from dulwich.pack import REF_DELTA, Pack, pack_object_header, write_pack_index
from isal import isal_zlib

from corpora.store import disk


def object_id(kind: bytes, content: bytes) -> str:
    digest = hashlib.sha1(b"%s %d\0" % (kind, len(content)), usedforsecurity=False)
    digest.update(content)
    return digest.hexdigest()


def write_loose(repository: Path, kind: bytes, content: bytes) -> str:
    name = object_id(kind, content)
    folder = repository / "objects" / name[:2]
    with disk.replacing(folder / name[2:]) as temporary:
        temporary.write_bytes(isal_zlib.compress(b"%s %d\0%s" % (kind, len(content), content)))
    disk.sync(folder.parent)
    return name


def lfs_path(repository: Path, oid: str) -> Path:
    return repository / "lfs" / "objects" / oid[:2] / oid[2:4] / oid


class Packed(NamedTuple):
    """An object as a pack holds it."""

    name: str
    entry: bytes


def packed(content: bytes, kind: type[ShaFile] = Blob) -> Packed:
    header = pack_object_header(kind.type_num, None, len(content), DEFAULT_OBJECT_FORMAT)
    return Packed(object_id(kind.type_name, content), bytes(header) + isal_zlib.compress(content))


def packed_delta(name: str, base: str, delta: bytes) -> Packed:
    header = pack_object_header(REF_DELTA, bytes.fromhex(base), len(delta), DEFAULT_OBJECT_FORMAT)
    return Packed(name, bytes(header) + isal_zlib.compress(delta))


class PackWriter:
    """Streams objects into a file without a name, which becomes a pack only on `publish`."""

    def __init__(self, repository: Path, extending: Pack | None = None) -> None:
        self.folder = repository / "objects" / "pack"
        self.body: BinaryIO = tempfile.TemporaryFile(dir=self.folder)  # noqa: SIM115
        self.entries: dict[bytes, tuple[int, int]] = {}
        if extending:
            # Every entry keeps its offset, so the old pack is copied without being read.
            self.entries = {key: (at, crc or 0) for key, at, crc in extending.index.iterentries()}
            with Path(extending.data.path).open("rb") as old:
                old.seek(len(self._header()))
                shutil.copyfileobj(old, self.body)
            self.body.truncate(self.body.seek(-len(extending.get_stored_checksum()), os.SEEK_END))

    def add(self, found: Packed) -> None:
        if (key := bytes.fromhex(found.name)) not in self.entries:
            self.entries[key] = len(self._header()) + self.body.tell(), isal_zlib.crc32(found.entry)
            self.body.write(found.entry)

    def publish(self) -> None:
        name = object_id(b"entries", b"".join(self.entries))
        pack = self.folder / f"pack-{name}.pack"
        digest = hashlib.sha1(self._header(), usedforsecurity=False)
        self.body.seek(0)
        with disk.replacing(pack) as temporary, temporary.open("wb") as file:
            file.write(self._header())
            while block := self.body.read(2**20):
                digest.update(block)
                file.write(block)
            file.write(digest.digest())
        # Readers find a pack by its index, so that comes last.
        entries = sorted((key, *entry) for key, entry in self.entries.items())
        index = pack.with_suffix(".idx")
        try:
            with disk.replacing(index) as temporary, temporary.open("wb") as file:
                write_pack_index(file, entries, digest.digest())
        finally:
            if not index.exists():
                pack.unlink()

    def close(self) -> None:
        self.body.close()

    def _header(self) -> bytes:
        return struct.pack(">4sII", b"PACK", 2, len(self.entries))
