"""A real server with the access table's world, so that the address of every row leads somewhere."""

import json
import subprocess
import sys
from contextlib import contextmanager

from benchmarks.server import CHECKOUT, Server


@contextmanager
def furnished(folder, *options):
    """Gives the server, and the world's `names` and `sessions` with the owner's `token`."""
    # This needs Django's apps, which the process that furnishes has yet to load.
    from tests.fixtures.server import own_database

    settings = {"CORPUSHUB_HOSTS": "testserver", "CORPUSHUB_WEB_PROCESSES": "1"}
    with own_database() as env:
        server = Server(folder / "data", *options, env=env | settings)
        command = [sys.executable, "-m", __name__, folder / "world.json"]
        made = subprocess.run(command, cwd=CHECKOUT, env=server.env, capture_output=True, text=True)
        assert made.returncode == 0, made.stderr
        with server:
            yield server, json.loads((folder / "world.json").read_text())


def _furnish():
    from corpushub.startup import setup_database

    setup_database()
    from accounts import tokens
    from tests.access.world import World

    world = World()
    return {
        "names": {name: str(value) for name, value in world.names.items()},
        "sessions": {
            who: world.pages[who].cookies["sessionid"].value for who in ("owner", "manager")
        },
        "token": tokens.issue(world.users["owner"], "tests"),
    }


if __name__ == "__main__":
    from pathlib import Path

    Path(sys.argv[1]).write_text(json.dumps(_furnish()))
