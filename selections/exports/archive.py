"""A zip file whose bytes depend on nothing but what is put into it."""

import hashlib
import io
import shutil
import stat
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, BinaryIO, Self

from isal import isal_zlib

BLOCK = 2**20
# Like `map`. The function stands at the top of a module, as other processes may be asked to run it.
Map = Callable[[Callable[[Any], bytes], Iterable[Any]], Iterable[bytes]]


class _Summing(io.RawIOBase):
    def __init__(self, member: IO[bytes]) -> None:
        self.member = member
        self.digest = hashlib.sha256()

    def writable(self) -> bool:
        return True

    def write(self, content: Any) -> int:
        self.digest.update(content)
        return self.member.write(content)


class Archive:
    def __init__(self, path: Path, scratch: Path, share: Map = map) -> None:
        self.map = share
        self.zip = zipfile.ZipFile(path, "w")
        # An empty folder for writers that need files of their own.
        self.scratch = scratch
        self.checksums: dict[str, str] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.zip.close()

    @contextmanager
    def open(self, name: str) -> Iterator[BinaryIO]:
        """One member at a time. Its date is the format's earliest, 1 January 1980."""
        entry = zipfile.ZipInfo(name)
        entry.external_attr = (stat.S_IFREG | 0o644) << 16
        entry.compress_type = zipfile.ZIP_DEFLATED
        with self.zip.open(entry, "w", force_zip64=True) as member:
            # Compressing is most of an export's time. ISA-L writes the same format several times
            # faster than zlib, but zipfile has no public way to choose it.
            member._compressor = isal_zlib.compressobj(2, wbits=-15)  # type: ignore[attr-defined]
            summing = _Summing(member)
            with io.BufferedWriter(summing, BLOCK) as stream:
                yield stream
        self.checksums[name] = summing.digest.hexdigest()

    def put(self, name: str, content: bytes) -> None:
        with self.open(name) as stream:
            stream.write(content)

    def move(self, name: str, path: Path) -> None:
        with path.open("rb") as file, self.open(name) as stream:
            shutil.copyfileobj(file, stream, BLOCK)
        path.unlink()
