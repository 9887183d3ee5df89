"""Runs another program on a file of sentences, under a limit on its time and its output."""

import os
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from tempfile import TemporaryFile
from typing import IO

from annotation import limits
from annotation.annotators.base import Tick
from language.errors import BadInput
from language.text import clean

# No tagger writes more than this for each byte that it reads.
_GROWTH = 500
_ERROR_SHOWN = 300
# A tagger has no use for the server's secrets.
_PRIVATE = ("CORPUSHUB_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")


def run(name: str, command: Sequence[str], content: str, tick: Tick) -> str:
    """What the program prints. Files stand in for pipes, so that neither side can block."""
    with TemporaryFile() as given, TemporaryFile() as printed, TemporaryFile() as errors:
        most = 2**20 + _GROWTH * given.write(content.encode())
        given.seek(0)
        env = {key: value for key, value in os.environ.items() if not key.startswith(_PRIVATE)}
        try:
            process = subprocess.Popen(
                command, stdin=given, stdout=printed, stderr=errors, env=env, process_group=0
            )
        except OSError as error:
            raise BadInput(f"the annotator {name} cannot be started: {error.strerror}") from None
        try:
            status = _wait(name, process, [printed, errors], most, tick)
        finally:
            # A script's own children go with it.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
        if status:
            how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
            errors.seek(max(0, _size(errors) - _ERROR_SHOWN))
            said = clean(errors.read().decode(errors="replace"))
            raise BadInput(f"the annotator {name} {how}" + (f": {said}" if said else ""))
        printed.seek(0)
        try:
            return printed.read().decode("utf-8-sig")
        except UnicodeError:
            raise BadInput(f"the annotator {name} did not write UTF-8") from None


def _wait(
    name: str, process: subprocess.Popen[bytes], files: Sequence[IO[bytes]], most: int, tick: Tick
) -> int:
    seconds = limits.read(limits.TAGGER_SECONDS)
    deadline = time.monotonic() + seconds
    while True:
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.1)
        if sum(map(_size, files)) > most:
            raise BadInput(f"the annotator {name} wrote far more than its sentences can yield")
        if process.returncode is not None:
            return process.returncode
        if time.monotonic() > deadline:
            limit = f"the limit is {seconds:,} seconds ({limits.TAGGER_SECONDS})"
            raise BadInput(f"the annotator {name} did not finish a batch of sentences: {limit}")
        tick()


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


def check_count(name: str, returned: int, given: int) -> None:
    if returned != given:
        counts = f"returned {returned:,} sentence{'s' * (returned != 1)} for {given:,}"
        raise BadInput(f"the annotator {name} {counts}; it must not split or join them")
