"""Files that appear whole or not at all, and locks that die with their process."""

import fcntl
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# Git passes over files with this prefix.
TEMPORARY = "tmp_obj_"


@contextmanager
def replacing(path: Path, *, durable: bool = True) -> Iterator[Path]:
    """Yield a place to write to, and move what was written to `path`.

    A durable file survives a power cut once this returns; a cache need not pay for that.
    """
    if durable:
        make_folder(path.parent)
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(TEMPORARY + uuid.uuid4().hex)
    try:
        yield temporary
        if durable:
            move_durably(temporary, path)
        else:
            temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def move_durably(source: Path, target: Path) -> None:
    make_folder(target.parent)
    sync(source)
    source.replace(target)
    sync(target.parent)


def make_folder(path: Path) -> None:
    """A synced file is still lost in a power cut if the name of a folder above it is."""
    if not path.is_dir():
        make_folder(path.parent)
        path.mkdir(exist_ok=True)
        sync(path.parent)


def link_or_copy(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copyfile(source, target)


def sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Wait for, and hold, a lock between threads and processes."""
    with path.open("a") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield
