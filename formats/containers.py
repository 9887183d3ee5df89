"""zip, tar, gzip, bzip2 and xz. Members go to files that we name, never to their own paths."""

import bz2
import errno
import io
import lzma
import stat
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple, Self, cast

from isal import igzip, isal_zlib

from formats.decoding import CHUNK
from formats.limits import Limits
from formats.model import File
from language.errors import BadInput

COMPRESSIONS: dict[str, Callable[[IO[bytes]], Any]] = {
    "gzip": igzip.open,
    "bzip2": bz2.open,
    "xz": lzma.open,
}
_DAMAGE: tuple[type[Exception], ...] = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    cast(type[Exception], isal_zlib.error),
    lzma.LZMAError,
    struct.error,
    OSError,
    ValueError,
)
_PROBE_BYTES = 2**25
_TAR_HEADER_BYTES = 2**20


class Overflow(BadInput):
    """A limit on the whole upload, which leaving out one file does not put right."""


class Budget:
    """What one upload may still unpack."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.members = self.bytes = 0

    def check(self, name: str, members: int = 0, size: int = 0) -> None:
        if self.members + members > self.limits.archive_members:
            raise self.overflow("archive_members", "the archive holds too many files", name)
        if self.bytes + size > self.limits.unpacked_bytes:
            raise self.overflow("unpacked_bytes", "the archive unpacks to too much", name)

    def spend(self, name: str, members: int = 0, size: int = 0) -> None:
        self.check(name, members, size)
        self.members += members
        self.bytes += size

    def overflow(self, limit: str, what: str, name: str) -> Overflow:
        return Overflow(self.limits.refusal(limit, what).cause, name)


class Member(NamedTuple):
    """`save` writes the content to a path. It is None for a link or a device."""

    name: str
    save: Callable[[Path], None] | None


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except EOFError:
        raise BadInput("the archive is truncated", name) from None
    except NotImplementedError as error:
        raise BadInput(
            f"{str(error).lower()}; pack the archive again as a plain zip", name
        ) from None
    except _DAMAGE as error:
        # The decompressors raise OSError without a number; one with a number is the disk's.
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise
        raise BadInput(f"the archive is damaged or truncated ({error})", name) from None


@contextmanager
def open_zip(file: File, budget: Budget) -> Iterator[zipfile.ZipFile]:
    """A zip file whose stated sizes, which zipfile holds it to, are within the limits."""
    with _explained(file.name):
        budget.check(file.name, members=_stated_members(file))
        with zipfile.ZipFile(file.path) as archive:
            entries = archive.infolist()
            budget.check(file.name, len(entries), sum(entry.file_size for entry in entries))
            yield archive


def _stated_members(file: File) -> int:
    """From the last record, since loading a directory of millions takes long."""
    with file.path.open("rb") as stream:
        stream.seek(max(0, file.path.stat().st_size - 2**17))
        tail = stream.read()
    count = size = 0
    with suppress(struct.error):
        if (end := tail.rfind(b"PK\x05\x06")) >= 0:
            count, size = struct.unpack_from("<HI", tail, end + 10)
            if (wide := tail.rfind(b"PK\x06\x06", max(0, end - 100), end)) >= 0:
                count, size = struct.unpack_from("<2Q", tail, wide + 32)
    return max(count, size // 512)


def zip_members(file: File, budget: Budget) -> Iterator[Member]:
    with open_zip(file, budget) as archive:
        for entry in archive.infolist():
            budget.spend(file.name, members=1)
            name = _label(file, _zip_name(entry))

            def save(path: Path, entry: zipfile.ZipInfo = entry, name: str = name) -> None:
                if entry.flag_bits & 1:
                    raise BadInput("the file is encrypted; pack it without a password", name)
                budget.spend(file.name, size=entry.file_size)
                with _explained(name), archive.open(entry) as content:
                    _copy(content, path)

            if not name.endswith("/"):
                yield Member(name, None if stat.S_ISLNK(entry.external_attr >> 16) else save)


def _zip_name(entry: zipfile.ZipInfo) -> str:
    """macOS writes UTF-8 without saying so."""
    if not entry.flag_bits & 0x800:
        with suppress(UnicodeError):
            return entry.filename.encode("cp437").decode()
    return entry.filename


def _label(archive: File, member: str) -> str:
    shown = "".join(char if char.isprintable() else "_" for char in member[-500:])
    return archive.name + "/" + shown.replace("\\", "/").removeprefix("./").lstrip("/")


def _copy(content: IO[bytes], path: Path) -> None:
    with path.open("wb") as copy:
        while chunk := content.read(CHUNK):
            copy.write(chunk)


class _Metered(io.RawIOBase):
    """Decompressed bytes, charged to the budget as they come."""

    def __init__(self, file: File, kind: str, raw: IO[bytes], budget: Budget) -> None:
        self._name, self._size = file.name, file.path.stat().st_size
        self._raw, self._budget = raw, budget
        self._stream: Any = COMPRESSIONS[kind](raw) if kind in COMPRESSIONS else raw
        self.done = 0
        self.most: int | None = None

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        count: int = self._stream.readinto(buffer)
        self.done += count
        self._budget.spend(self._name, size=count)
        if self.most is not None and self.done > self.most:
            raise tarfile.ReadError("a member's header is too long")
        # No text shrinks a hundredfold, so there is no need to fill the disk to know the end.
        if self.done > _PROBE_BYTES and (ratio := self.done // max(self._raw.tell(), 1)) > 100:
            self._budget.check(self._name, size=ratio * self._size - self.done)
        return count


class _StrictTarInfo(tarfile.TarInfo):
    """tarfile takes a damaged header for the end of the archive, and loses the rest in silence."""

    @classmethod
    def frombuf(cls, buf: bytes | bytearray, encoding: str, errors: str) -> Self:
        try:
            return super().frombuf(buf, encoding, errors)
        except tarfile.HeaderError as error:
            if not buf or any(buf):
                raise tarfile.ReadError(str(error)) from None
            raise


def is_tar(head: bytes) -> bool:
    if head[257:262] == b"ustar" and head[262:263] in b"\0 " and b"\0" in head[:257]:
        return True
    with suppress(tarfile.HeaderError):
        return b"\0" in head[:157] and bool(tarfile.TarInfo.frombuf(head[:512], "utf-8", "replace"))
    return False


def stream_members(file: File, kind: str, budget: Budget) -> Iterator[Member]:
    """The members of a tar file, compressed or not, or the one file inside a compression."""
    with _explained(file.name), file.path.open("rb") as raw:
        metered = _Metered(file, kind, raw, budget)
        stream = io.BufferedReader(metered, CHUNK)
        if is_tar(stream.peek(512)):
            yield from _tar_members(file, stream, metered, budget)
            # The checksum stands at the very end.
            while stream.read(CHUNK):
                pass
            return

        def save(path: Path) -> None:
            with _explained(file.name):
                _copy(stream, path)

        stem, _, suffix = file.name.rpartition(".")
        yield Member(stem if suffix.lower() in ("gz", "gzip", "bz2", "xz") else file.name, save)


def _tar_members(
    file: File, stream: IO[bytes], metered: _Metered, budget: Budget
) -> Iterator[Member]:
    metered.most = _TAR_HEADER_BYTES
    with tarfile.open(fileobj=stream, mode="r|", tarinfo=_StrictTarInfo, encoding="utf-8") as tar:
        for entry in tar:
            budget.spend(file.name, members=1, size=entry.size if entry.issparse() else 0)
            budget.check(file.name, size=entry.size - 2 * CHUNK)
            metered.most = metered.done + entry.size + _TAR_HEADER_BYTES

            def save(path: Path, entry: tarfile.TarInfo = entry) -> None:
                with _explained(file.name):
                    _copy(tar.extractfile(entry) or io.BytesIO(), path)

            if not entry.isdir():
                yield Member(_label(file, entry.name), save if entry.isfile() else None)
    metered.most = None
