"""A child process that cannot outlive its parent, and is started again when it dies."""

import logging
import os
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import IO

logger = logging.getLogger(__name__)

# The guard leads the child's process group and waits on a pipe that only we hold open. However we
# end, even by `kill -9`, the pipe closes and the guard kills the group. No process id is stored,
# so none can be stale.
GUARD = ["/bin/sh", "-c", "trap '' HUP INT TERM; read -r _; kill -s KILL 0", "corpushub-guard"]
LONGEST_PAUSE = 15.0


@dataclass
class Child:
    name: str
    command: Sequence[str]
    descriptors: Sequence[int] = ()
    output: IO[bytes] | None = None
    _processes: list["subprocess.Popen[bytes]"] = field(default_factory=list)
    _started: float = 0
    _pause: float = 0

    def start(self) -> None:
        self._started = time.monotonic()
        guard = subprocess.Popen(GUARD, stdin=subprocess.PIPE, process_group=0)
        self._processes = [guard]
        self._processes.append(
            subprocess.Popen(
                self.command,
                stdin=subprocess.DEVNULL,
                stdout=self.output,
                pass_fds=self.descriptors,
                process_group=guard.pid,
            )
        )

    @property
    def alive(self) -> bool:
        return bool(self._processes) and all(each.poll() is None for each in self._processes)

    def revive(self) -> None:
        """Start a dead child again. One that keeps dying young waits longer each time."""
        if self.alive:
            return
        age = time.monotonic() - self._started
        if self._processes:
            status = self._processes[-1].poll()
            logger.warning("The %s stopped (status %s) and will start again", self.name, status)
            self.kill()
            self._pause = 0 if age > LONGEST_PAUSE else min(LONGEST_PAUSE, self._pause * 2 + 0.25)
        if age >= self._pause:
            self.start()

    def ask_to_stop(self) -> None:
        for process in self._processes[1:]:
            process.terminate()

    def kill(self) -> None:
        """End the child and whatever it started."""
        if not self._processes:
            return
        guard = self._processes[0]
        # A group's id is ours only while one of its members has not been reaped.
        if any(each.returncode is None for each in self._processes):
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(guard.pid, signal.SIGKILL)
        for process in self._processes:
            process.wait()
        if guard.stdin:
            guard.stdin.close()
        self._processes = []


def stop(children: Sequence[Child], patience: float) -> None:
    for child in children:
        child.ask_to_stop()
    deadline = time.monotonic() + patience
    while any(child.alive for child in children) and time.monotonic() < deadline:
        time.sleep(0.02)
    for child in children:
        child.kill()
