"""Runs a reader in a child process, under the caps on time and memory.

A child serves one file after another, since starting Python takes longer than reading a small
document. It writes the paragraphs to a file, and answers in JSON: nothing that comes back from
parsing a stranger's file is unpickled.
"""

import atexit
import json
import os
import pickle
import selectors
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from formats.documents.source import Passage, Source

_PROGRAM = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
    "from formats.documents.child import serve; serve()"
)
# By process id, because a fork must not talk to its parent's children.
_idle: dict[int, list[subprocess.Popen[bytes]]] = {}


def convert(kind: str, source: Source) -> Iterator[Passage]:
    with tempfile.NamedTemporaryFile("r", encoding="utf-8", prefix="corpushub-") as spool:
        answer = _ask(kind, source, spool.name)
        if answer.get("memory"):
            raise source.past("converter_bytes", "converting the file takes too much memory")
        if "cause" in answer:
            raise source.bad(answer["cause"], answer["line"])
        for finding, what, count, lines in answer["findings"]:
            source.report.note(finding, source.file.name, what, count=count)
            for line in lines:
                source.report.note(finding, source.file.name, what, line, count=0)
        for paragraph in spool:
            yield Passage(json.loads(paragraph))


def _ask(kind: str, source: Source, spool: str) -> dict[str, Any]:
    child = _take()
    assert child.stdin
    assert child.stdout
    deadline = time.monotonic() + source.options.limits.converter_seconds
    answer = b""
    try:
        request = (kind, source.file.name, source.file.path.absolute(), source.options, spool)
        with suppress(BrokenPipeError):
            child.stdin.write(pickle.dumps(request))
            child.stdin.flush()
        with selectors.DefaultSelector() as selector:
            selector.register(child.stdout, selectors.EVENT_READ)
            while not answer.endswith(b"\n"):
                if not selector.select(deadline - time.monotonic()):
                    raise source.past("converter_seconds", "converting the file takes too long")
                if not (received := os.read(child.stdout.fileno(), 2**16)):
                    raise source.past(
                        "converter_bytes", "the converter stopped, probably for lack of memory"
                    )
                answer += received
    except BaseException:
        _stop(child)
        raise
    result: dict[str, Any] = json.loads(answer)
    if result.get("memory"):
        _stop(child)
    else:
        _idle.setdefault(os.getpid(), []).append(child)
    return result


def _take() -> subprocess.Popen[bytes]:
    with suppress(IndexError):
        while (child := _idle.get(os.getpid(), []).pop()).poll() is not None:
            _stop(child)
        return child
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _PROGRAM, json.dumps(sys.path, default=str)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        # Each thread of a numerical library would reserve memory that counts against the cap.
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
    )


def _stop(child: subprocess.Popen[bytes]) -> None:
    child.kill()
    with suppress(BrokenPipeError), child:
        pass


@atexit.register
def _stop_idle() -> None:
    for child in _idle.pop(os.getpid(), []):
        _stop(child)
