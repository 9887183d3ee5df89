"""Index files with a checksum beside them, so that damage is noticed and the file built again.

Parquet has none of its own: a flipped bit would come out as different text.
"""

from functools import lru_cache
from pathlib import Path

from isal import isal_zlib

from corpora.store import disk


def write(path: Path, content: bytes) -> None:
    try:
        _write(path, content)
    except FileNotFoundError:
        # The index may be deleted at any moment, this folder with it.
        _write(path, content)


def _write(path: Path, content: bytes) -> None:
    # The checksum comes first, so a file that has just appeared is never taken for damaged.
    for target, data in ((_seal(path), _checksum(content)), (path, content)):
        with disk.replacing(target, durable=False) as temporary:
            temporary.write_bytes(data)


def read(path: Path) -> bytes | None:
    try:
        content = path.read_bytes()
        return content if _checksum(content) == _seal(path).read_bytes() else None
    except FileNotFoundError:
        return None


def is_whole(path: Path) -> bool:
    """A process reads a file for this only once, unless it changes."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return False
    return _was_whole(path, status.st_mtime_ns, status.st_size, status.st_ino)


@lru_cache(maxsize=20_000)
def _was_whole(path: Path, *identity: int) -> bool:
    return read(path) is not None


def _seal(path: Path) -> Path:
    return path.with_name(f"{path.name}.crc")


def _checksum(content: bytes) -> bytes:
    return b"%08x" % isal_zlib.crc32(content)
