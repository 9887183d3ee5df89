"""Runs the queue, the job workers and the web server until it is told to stop."""

import os
import resource
import select
import signal
import socket
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from types import FrameType

from corpushub import children, environment, folder, listening, startup, valkey
from corpushub.children import Child
from language.errors import BadInput

# -P keeps the current folder, which may hold a `jobs` or `formats` of its own, off the import path.
PYTHON = [sys.executable, "-P", "-m"]
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
PATIENCE = 5.0


class Stop(BaseException):
    pass


def serve(host: str, port: int, workers: int, prepare: Callable[[], list[str]]) -> None:
    """`prepare` runs once the database and the queue are up, and returns lines to print."""
    data = folder.location()
    folder.prepare(data)
    embedded = not environment.text("REDIS_URL")
    web_processes = environment.number("CORPUSHUB_WEB_PROCESSES", 2, least=1)
    for number in STOP_SIGNALS:
        # Under `nohup` a hang-up stays ignored.
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)

    with suppress(Stop), ExitStack() as stack:
        if embedded:
            stack.enter_context(listening.sole_server(data))
        listener = stack.enter_context(listening.listen(host, port))
        port = listener.getsockname()[1]
        _set_up_environment(data, host, port)
        queue = [_start_queue(data, stack)] if embedded else []
        startup.setup_database()
        if not embedded:
            startup.require_queue()

        reports, reporter = os.pipe()
        passed = [listener.fileno(), reporter]
        arguments = map(str, [*passed, web_processes])
        web = Child("web server", [*PYTHON, "corpushub.web", *arguments], passed)
        others = [web, *_workers(workers)]
        stack.callback(children.stop, others, PATIENCE)
        for child in others:
            child.start()
        lines = prepare()
        _disconnect()

        while web_processes > 0:
            web_processes -= _count_reports(reports)
            if not web.alive:
                raise BadInput("the web server could not start: its error is above")
        print(*lines, f"Ready at {listening.address(host, port)}", sep="\n", flush=True)
        while True:
            _count_reports(reports)
            for child in [*queue, *others]:
                child.revive()


def _stop(number: int, frame: FrameType | None) -> None:
    # A second signal ends this process at once, and the guards then end the children.
    for each in STOP_SIGNALS:
        signal.signal(each, signal.SIG_DFL)
    raise Stop


def _set_up_environment(data: Path, host: str, port: int) -> None:
    os.environ["CORPUSHUB_DATA"] = str(data)
    if host not in listening.EVERYWHERE:
        named = f"[{host}]" if ":" in host else host
        os.environ["CORPUSHUB_HOSTS"] = f"{environment.text('CORPUSHUB_HOSTS')},{named}"
    elif not environment.text("CORPUSHUB_URL") and not environment.text("CORPUSHUB_HOSTS"):
        # Safe, because links in mail come from CORPUSHUB_URL and never from a request.
        os.environ["CORPUSHUB_HOSTS"] = "*"
    if not environment.text("CORPUSHUB_URL"):
        name = socket.gethostname() if host in listening.EVERYWHERE else host
        os.environ["CORPUSHUB_URL"] = listening.address(name, port)
    checkout = Path(__file__).parents[1]
    if (checkout / "manage.py").exists():
        paths = filter(None, [str(checkout), os.environ.get("PYTHONPATH")])
        os.environ["PYTHONPATH"] = os.pathsep.join(paths)
    # Each file of an upload stays open until its request ends.
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 10_000)), hard))


def _start_queue(data: Path, stack: ExitStack) -> Child:
    path, log = folder.queue_socket(data), data / "queue.log"
    queue = Child("queue", valkey.command(path), output=stack.enter_context(log.open("wb")))
    path.unlink(missing_ok=True)
    stack.callback(valkey.remove_socket, path)
    stack.callback(queue.kill)
    queue.start()
    while not valkey.answers(path):
        if not queue.alive:
            raise BadInput("the queue could not start: this file says why", str(log))
        time.sleep(0.005)
    return queue


def _workers(count: int) -> list[Child]:
    command = [*PYTHON, "corpushub", "worker"]
    general = [Child("job worker", command) for _ in range(count)]
    return [*general, Child("short-job worker", [*command, "--short"])] if count else []


def _disconnect() -> None:
    from django.db import connections

    connections.close_all()


def _count_reports(reports: int) -> int:
    """Wait a moment for web processes to say that they have loaded the application."""
    readable, _, _ = select.select([reports], [], [], 0.2)
    return len(os.read(reports, 1024)) if readable else 0
