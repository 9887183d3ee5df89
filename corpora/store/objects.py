"""Writes Git objects to disk.

Dulwich reads them, but its own writers do not suit us: they compress several times more slowly,
hold a whole LFS object in memory, and leave lock files that outlive a killed process.
"""

import hashlib
import struct
import tempfile
from pathlib import Path
from typing import BinaryIO

from dulwich.object_format import DEFAULT_OBJECT_FORMAT
from dulwich.objects import Blob
from dulwich.pack import pack_object_header, write_pack_index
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


class PackWriter:
    """Streams blobs into a file without a name, which becomes a pack only on `publish`."""

    def __init__(self, repository: Path) -> None:
        self.folder = repository / "objects" / "pack"
        self.body: BinaryIO = tempfile.TemporaryFile(dir=self.folder)  # noqa: SIM115
        self.entries: dict[bytes, tuple[int, int]] = {}

    def add(self, name: str, content: bytes) -> None:
        key = bytes.fromhex(name)
        if key not in self.entries:
            header = pack_object_header(Blob.type_num, None, len(content), DEFAULT_OBJECT_FORMAT)
            entry = bytes(header) + isal_zlib.compress(content)
            self.entries[key] = len(self._header()) + self.body.tell(), isal_zlib.crc32(entry)
            self.body.write(entry)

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
        with disk.replacing(pack.with_suffix(".idx")) as temporary, temporary.open("wb") as file:
            write_pack_index(file, entries, digest.digest())

    def close(self) -> None:
        self.body.close()

    def _header(self) -> bytes:
        return struct.pack(">4sII", b"PACK", 2, len(self.entries))
