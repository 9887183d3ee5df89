"""A real `corpushub serve`, for benchmarks and tests."""

import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import psutil
import requests

CHECKOUT = Path(__file__).resolve().parents[1]
READY = re.compile(r"^Ready at (\S+)\n", re.MULTILINE)


class Server:
    """Serves the folder `data` on a free port, for the length of a `with` block."""

    def __init__(self, data: Path, *options: str, env: Mapping[str, str] | None = None) -> None:
        self.data = data
        self.options = options
        self.log = data.with_name(f"{data.name}.log")
        # Never the database or the queue of whoever runs this, unless `env` names them.
        theirs = ("CORPUSHUB_", "DATABASE_URL", "DJANGO_", "EMAIL_URL", "REDIS_URL")
        kept = {name: value for name, value in os.environ.items() if not name.startswith(theirs)}
        self.env = kept | {"CORPUSHUB_DATA": str(data)} | dict(env or {})
        self.url = ""

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()

    def start(self, timeout: float = 120) -> None:
        """After a stop or a kill, this starts again on the same port."""
        port = self.url.rpartition(":")[2] or "0"
        command = [sys.executable, "-m", "corpushub", "serve", "--port", port, *self.options]
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                command, cwd=CHECKOUT, env=self.env, stdout=log, stderr=log, start_new_session=True
            )
        deadline = time.monotonic() + timeout
        while not (ready := READY.search(self.output())):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.stop()
                raise RuntimeError(f"the server did not start:\n{self.output()}")
            time.sleep(0.05)
        self.url = ready[1]

    def stop(self, number: signal.Signals = signal.SIGTERM) -> int:
        self.process.send_signal(number)
        try:
            return self.process.wait(30)
        finally:
            self.process.kill()

    def output(self) -> str:
        """All that it has printed since it last started, mail included."""
        return self.log.read_text(errors="replace")

    def pids(self) -> list[int]:
        """The supervisor and every process under it."""
        with suppress(psutil.Error):
            family = psutil.Process(self.process.pid).children(recursive=True)
            return [self.process.pid, *(process.pid for process in family)]
        return []

    def command(self, *arguments: str) -> "subprocess.CompletedProcess[str]":
        """Run one of `corpushub`'s or Django's commands on the same data."""
        command = [sys.executable, "manage.py", *arguments]
        return subprocess.run(command, cwd=CHECKOUT, env=self.env, capture_output=True, text=True)

    def token(self, user: str, *options: str) -> str:
        """A token for `user`, who is created if need be."""
        result = self.command("token", user, "--create", *options)
        if result.returncode:
            raise RuntimeError(result.stderr)
        return result.stdout.splitlines()[-1]

    def api(self, token: str | None = None) -> "Api":
        return Api(self.url, token)


class Api(requests.Session):
    """Takes paths in place of addresses: `api.get("/api/corpora")`."""

    def __init__(self, url: str, token: str | None = None) -> None:
        super().__init__()
        self.url = url
        # Keeps the environment's proxies out of it.
        self.trust_env = False
        if token:
            self.headers["Authorization"] = f"Bearer {token}"

    def prepare_request(self, request: requests.Request) -> requests.PreparedRequest:
        if str(request.url).startswith("/"):
            request.url = f"{self.url}{request.url}"
        return super().prepare_request(request)

    def wait(self, job: str, timeout: float = 600) -> dict[str, Any]:
        """The job, once it is neither queued nor running."""
        deadline, pause = time.monotonic() + timeout, 0.02
        while True:
            response = self.get(f"/api/jobs/{job}")
            response.raise_for_status()
            state: dict[str, Any] = response.json()
            if state["state"] not in ("queued", "running"):
                return state
            if time.monotonic() > deadline:
                raise TimeoutError(f"job {job} is still {state['state']}: {state['message']}")
            time.sleep(pause := min(0.1, pause * 1.5))
