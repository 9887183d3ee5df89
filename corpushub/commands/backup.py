"""`corpushub backup`: write everything to one file."""

import argparse
from pathlib import Path

from corpushub import folder
from corpushub.startup import setup_database
from language.errors import BadInput


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the tar file to write")


def run(arguments: argparse.Namespace) -> None:
    # A mistyped folder must not pass for an installation that happens to be empty.
    if not (folder.location() / "format").exists():
        raise BadInput("there is no data here (CORPUSHUB_DATA)", str(folder.location()))
    setup_database()
    from corpushub.backup.making import make

    make(arguments.file)
    print(f"Wrote {arguments.file} ({arguments.file.stat().st_size:,} bytes).")
