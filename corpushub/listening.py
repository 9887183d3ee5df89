"""What `serve` must have to itself: its port and, with the embedded queue, the data folder."""

import errno
import fcntl
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from language.errors import BadInput

EVERYWHERE = {"0.0.0.0": "127.0.0.1", "::": "::1", "": "127.0.0.1"}
# A server that was just killed needs a moment to let go.
TRIES, PAUSE = 10, 0.1


def address(host: str, port: int) -> str:
    host = EVERYWHERE.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for _ in range(TRIES):
        try:
            return socket.create_server((host, port), family=family, backlog=2048)
        except (OSError, TypeError) as error:
            if getattr(error, "errno", None) != errno.EADDRINUSE:
                cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
                raise BadInput(f"cannot listen on {host}, port {port}: {cause}") from None
        time.sleep(PAUSE)
    raise BadInput(f"port {port} on {host} is already in use: choose another with --port")


@contextmanager
def sole_server(folder: Path) -> Iterator[None]:
    with (folder / "serve.lock").open("w") as lock:
        for _ in range(TRIES):
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                time.sleep(PAUSE)
        else:
            cause = (
                "this data folder is already being served: stop that server, or set CORPUSHUB_DATA"
            )
            raise BadInput(cause, str(folder))
        yield
