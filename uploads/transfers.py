"""A file that arrives in pieces, so that a dropped connection costs only the last one.

It lies in the data folder's `tmp/`, which forgets it a day after its last piece.
"""

import fcntl
import json
import os
import shutil
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from django.conf import settings

from accounts.models import User
from formats.model import File
from language.errors import BadInput

BLOCK = 2**20


class WrongOffset(Exception):
    """The piece does not start where the file ends, or another piece is being written."""


@dataclass(frozen=True)
class Transfer:
    folder: Path
    name: str
    length: int

    @classmethod
    def create(cls, user: User, name: str, length: int) -> Self:
        transfer = cls(_folder(user, str(uuid.uuid4())), name, length)
        transfer.folder.mkdir()
        transfer.path.touch()
        (transfer.folder / "about.json").write_text(json.dumps([name, length]))
        return transfer

    @classmethod
    def find(cls, user: User, given: str) -> Self | None:
        """`given` is an id, or the address that ends in it."""
        with suppress(ValueError, FileNotFoundError):
            folder = _folder(user, str(uuid.UUID(given.rpartition("/")[2])))
            transfer = cls(folder, *json.loads((folder / "about.json").read_text()))
            return transfer if transfer.path.exists() else None
        return None

    @property
    def id(self) -> str:
        return self.folder.name.rpartition("_")[2]

    @property
    def path(self) -> Path:
        return self.folder / "content"

    @property
    def offset(self) -> int:
        return self.path.stat().st_size

    def append(self, offset: int, read: Callable[[int], bytes]) -> None:
        """Whatever arrives before the connection drops is kept."""
        with self.path.open("ab") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise WrongOffset from None
            if offset != self.offset:
                raise WrongOffset
            self.folder.touch()
            while block := read(BLOCK):
                file.write(block)
            file.flush()
            os.fsync(file.fileno())

    def delete(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def of(user: User) -> Iterator[Transfer]:
    folders = (settings.DATA_DIR / "tmp").glob(_folder(user, "*").name)
    return filter(None, (Transfer.find(user, path.name.rpartition("_")[2]) for path in folders))


def finished(user: User, ids: Iterable[str]) -> list[File]:
    files = []
    for given in ids:
        if (transfer := Transfer.find(user, given)) is None:
            raise BadInput(f"the transfer “{given[:80]}” is unknown or has expired; send it again")
        if transfer.offset < transfer.length:
            cause = f"only {transfer.offset:,} of its {transfer.length:,} bytes have arrived"
            raise BadInput(cause, transfer.name)
        files.append(File(transfer.name, transfer.path))
    return list(dict.fromkeys(files))


def _folder(user: User, id: str) -> Path:
    return settings.DATA_DIR / "tmp" / f"transfer_{user.pk}_{id}"
