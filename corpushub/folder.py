"""The data folder: where it is, and what it holds before Django starts."""

import hashlib
import os
import secrets
import tempfile
from pathlib import Path

import platformdirs

from language.errors import BadInput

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
        if not (folder / "secret-key").exists():
            _write_key(folder)
    except OSError as error:
        cause = "it is a file" if folder.is_file() else error.strerror
        raise BadInput(
            f"cannot be the data folder (CORPUSHUB_DATA): {cause}", str(folder)
        ) from None


def _write_key(folder: Path) -> None:
    # A link fails where the name exists, so the first writer wins and nobody reads half a key.
    with tempfile.NamedTemporaryFile("w", dir=folder / "tmp") as draft:
        draft.write(secrets.token_urlsafe(48) + "\n")
        draft.flush()
        os.fsync(draft.fileno())
        try:
            os.link(draft.name, folder / "secret-key")
        except FileExistsError:
            return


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
