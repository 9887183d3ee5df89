"""What people are told when a job stops for a reason other than their input."""

import errno

CRASH = "Something went wrong on the server, not in your input. The fault is in the server's log."
DISK_FULL = "The server's disk is full. Try again once its operator has made room."
WORKER_DIED = "The job stopped its worker {} times, perhaps for lack of memory, and was given up."

# SQLite, PostgreSQL and Polars report a full disk only in words.
_FULL = ("database or disk is full", "No space left on device", "Disk quota exceeded")


def disk_is_full(error: BaseException | None) -> bool:
    if error is None:
        return False
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
        return True
    return any(words in str(error) for words in _FULL) or disk_is_full(error.__cause__)
