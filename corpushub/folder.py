"""The data folder: where it is, and what it holds before Django starts."""

import hashlib
import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs

from language.errors import BadInput

# Goes up when files change in a way that the release before could not read.
FORMAT = 1
# The kernel's limit is 104 bytes on macOS and 108 on Linux.
SOCKET_PATH_BYTES = 100


def location() -> Path:
    given = os.environ.get("CORPUSHUB_DATA")
    return (
        Path(given).expanduser() if given else platformdirs.user_data_path("corpushub")
    ).resolve()


def prepare(folder: Path) -> None:
    """Create the folder and its secret key. Any number of processes may do this at once."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / "tmp").mkdir(exist_ok=True)
        _write_once(folder / "format", str(FORMAT))
        check_format(folder)
        _write_once(folder / "secret-key", secrets.token_urlsafe(48))
    except OSError as error:
        cause = "it is a file" if folder.is_file() else error.strerror
        raise BadInput(
            f"cannot be the data folder (CORPUSHUB_DATA): {cause}", str(folder)
        ) from None


def check_format(folder: Path) -> None:
    stated = (folder / "format").read_text(errors="replace").strip()
    if not stated.isdecimal():
        raise BadInput("the file must hold the number of the data format", str(folder / "format"))
    if int(stated) > FORMAT:
        raise BadInput(
            f"a newer Corpushub wrote this data (format {stated}; this one reads up to {FORMAT});"
            " upgrade to open it",
            str(folder),
        )


def _write_once(path: Path, line: str) -> None:
    if path.exists():
        return
    # A link fails where the name exists, so the first writer wins and nobody reads half a line.
    with tempfile.NamedTemporaryFile("w", dir=path.parent / "tmp") as draft:
        draft.write(f"{line}\n")
        draft.flush()
        os.fsync(draft.fileno())
        with suppress(FileExistsError):
            os.link(draft.name, path)


def secret_key(folder: Path) -> str:
    """The folder's key. Tools that only import the settings get one that is kept nowhere."""
    try:
        key = (folder / "secret-key").read_text().strip()
    except (FileNotFoundError, NotADirectoryError):
        return secrets.token_urlsafe(48)
    if not key:
        raise BadInput("the file is empty: delete it to get a new key", str(folder / "secret-key"))
    return key


def queue_socket(folder: Path) -> Path:
    """Where the embedded Valkey listens: in the data folder, unless that lies too deep."""
    path = folder / "run" / "queue.sock"
    if len(bytes(path)) <= SOCKET_PATH_BYTES:
        return path
    # Not TMPDIR, which may differ between the commands that have to meet here.
    name = hashlib.sha256(bytes(folder)).hexdigest()[:16]
    return Path("/tmp") / f"corpushub-{os.getuid()}-{name}" / "queue.sock"
