import argparse
import importlib

from corpushub import supervisor
from language.errors import BadInput


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="where to listen (%(default)s)")
    parser.add_argument("--port", type=int, default=8000, help="0 takes a free one (%(default)s)")
    parser.add_argument(
        "--workers",
        type=int,
        default=2,
        metavar="N",
        help="job workers, besides one for short jobs; 0 starts neither (%(default)s)",
    )
    parser.add_argument("--demo", action="store_true", help="add a demo user and corpus")


def run(arguments: argparse.Namespace) -> None:
    if not 0 <= arguments.port <= 65535:
        raise BadInput(f"--port must be from 0 to 65535, not {arguments.port}")
    if not 0 <= arguments.workers <= 256:
        raise BadInput(f"--workers must be from 0 to 256, not {arguments.workers}")
    prepare = _install_demo if arguments.demo else list
    supervisor.serve(arguments.host, arguments.port, arguments.workers, prepare)


def _install_demo() -> list[str]:
    # It imports models, so it must wait until Django is set up.
    return list(importlib.import_module("corpushub.demo").install())
