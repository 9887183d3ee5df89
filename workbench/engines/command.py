"""A local command that reads lines and writes as many."""

import logging
import os
import re
import signal
import subprocess
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Literal

from pydantic import Field

from workbench.engines.base import Engine, Output, Phrase

logger = logging.getLogger(__name__)

_TRACE = re.compile(r"\|(\d{1,6})-(\d{1,6})\|")
_POINT = re.compile(r"(\d{1,6})-(\d{1,6})")


class Command(Engine):
    # `{source}` and `{target}` in an argument stand for the language tags. No shell reads it.
    command: tuple[str, ...] = Field(min_length=1)
    # `phrases` is Moses's `-t`, and `words` is the translation, then ` ||| 0-0 1-2`.
    trace: Literal["none", "phrases", "words"] = "none"

    def request(self, lines: Sequence[str], source: str, target: str) -> list[Output]:
        command = [a.replace("{source}", source).replace("{target}", target) for a in self.command]
        answer = run(self, command, "".join(f"{line}\n" for line in lines))
        read = _READERS[self.trace]
        return list(map(read, answer.removesuffix("\n").split("\n"))) if answer else []


def read_trace(line: str) -> Output:
    """`la maison |0-1| bleue |2-2|`"""
    words: list[str] = []
    phrases: list[Phrase] = []
    for word in line.split():
        if found := _TRACE.fullmatch(word):
            start = phrases[-1].target.stop if phrases else 0
            source = range(int(found[1]), int(found[2]) + 1)
            phrases.append(Phrase(source, range(start, len(words))))
        else:
            words.append(word)
    return Output(" ".join(words), tuple(phrases))


def read_alignment(line: str) -> Output:
    text, points = line.rsplit("|||", 1) if "|||" in line else (line, "")
    pairs = ((int(source), int(target)) for source, target in _POINT.findall(points))
    return Output(text, tuple(Phrase(range(s, s + 1), range(t, t + 1)) for s, t in pairs))


_READERS: dict[str, Callable[[str], Output]] = {
    "none": Output,
    "phrases": read_trace,
    "words": read_alignment,
}


def run(engine: Engine, command: Sequence[str], text: str) -> str:
    """What the command prints. Its complaints may name paths, so they go to the server's log."""
    pipe = subprocess.PIPE
    environment = os.environ | {"LC_ALL": "C.UTF-8"}
    try:
        process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, env=environment, process_group=0
        )
    except OSError as error:
        raise engine.error(f"could not be started: {error.strerror}") from None
    with process:
        try:
            printed, complaints = process.communicate(text.encode(), engine.timeout)
        except subprocess.TimeoutExpired:
            raise engine.too_slow() from None
        finally:
            if process.returncode is None:
                # An engine is often a pipeline, whose stages would outlive the first process.
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
    if process.returncode:
        logger.warning("Engine %s: %s", engine.name, complaints[-2000:].decode(errors="replace"))
        raise engine.error(f"stopped with status {process.returncode}; see the server's log")
    try:
        return printed.decode()
    except UnicodeDecodeError:
        raise engine.error("answered in another encoding than UTF-8") from None
