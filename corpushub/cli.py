"""The `corpushub` command."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from language.errors import BadInput

# Each name is a module in `corpushub.commands`. Only the one that runs is imported, so that
# `convert` starts quickly and needs no data folder.
COMMANDS = {
    "serve": "start the queue, the workers and the web server",
    "worker": "run one more job worker",
    "token": "print a new API token",
    "verify": "check repositories, index and catalogue against each other",
    "reindex": "rebuild the index from the repositories",
    "backup": "write everything to one file, also while the server runs",
    "restore": "fill an empty installation from a backup",
    "convert": "print a file in another format",
    "align": "align two documents sentence by sentence",
    "dictionary": "print the translation dictionary that a parallel text yields",
    "score": "score a translation against a reference",
    "markup": "take inline tags out of lines, or put them back into their translation",
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BadInput(f"{message} (see `{self.prog} --help`)")


def main(argv: Sequence[str] | None = None) -> None:
    for stream, errors in ((sys.stdout, "strict"), (sys.stderr, "backslashreplace")):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors=errors, newline="\n")
    try:
        run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
    except BadInput as error:
        sys.exit(f"error: {error}")
    except BrokenPipeError:
        # The reader left, as `head` does. Python flushes once more at exit: send that nowhere.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        sys.exit(f"error: {place}{error.strerror or error}")
    except KeyboardInterrupt:
        sys.exit(130)


def run(argv: list[str]) -> None:
    parser = Parser(prog="corpushub", description="Keep, correct and share parallel text.")
    subparsers = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary.capitalize())
        if argv[:1] == [name]:
            command = importlib.import_module(f"corpushub.commands.{name}")
            command.configure(subparser)
            subparser.set_defaults(run=command.run)
    arguments = parser.parse_args(argv)
    arguments.run(arguments)
