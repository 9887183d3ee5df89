"""What people are told when a job stops for a reason other than their input."""

import errno

from django.conf import settings
from django.db import InterfaceError, OperationalError

CRASH = "Something went wrong on the server, not in your input. The fault is in the server's log."
DISK_FULL = "The server's disk is full. Try again once its operator has made room."
WORKER_DIED = "The job stopped its worker {} times, perhaps for lack of memory, and was given up."
INTERRUPTED = "Interrupted; it will start again."
MOST_ATTEMPTS = 5

# SQLite, PostgreSQL and Polars report a full disk only in words.
_FULL = ("database or disk is full", "No space left on device", "Disk quota exceeded")
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
# SQLite calls these a "disk I/O error": a quota is used up, or its shared memory cannot grow.
_SQLITE_NO_ROOM = ("SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMOPEN", "SQLITE_IOERR_SHMSIZE")


def disk_is_full(error: BaseException | None) -> bool:
    if error is None:
        return False
    if isinstance(error, OSError) and error.errno in _NO_ROOM:
        return True
    if getattr(error, "sqlite_errorname", None) in _SQLITE_NO_ROOM:
        return True
    return any(words in str(error) for words in _FULL) or disk_is_full(error.__cause__)


def index_vanished(error: BaseException | None) -> bool:
    """The index was deleted between finding a file and opening it. Asking again builds it."""
    # Polars cuts off the start of a long path.
    places = (".parquet", str(settings.DATA_DIR / "index"))
    return isinstance(error, FileNotFoundError) and any(place in str(error) for place in places)


def may_pass(error: BaseException) -> bool:
    """A job that meets one of these runs again. It may have done all but record its success."""
    return isinstance(error, OperationalError | InterfaceError) or index_vanished(error)
