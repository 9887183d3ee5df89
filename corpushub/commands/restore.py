"""`corpushub restore`: fill an empty installation from a backup."""

import argparse
from pathlib import Path

from corpushub import folder
from corpushub.startup import setup_database


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a file that `backup` wrote")


def run(arguments: argparse.Namespace) -> None:
    setup_database()
    from corpushub.backup.restoring import restore

    restore(arguments.file)
    print(f"Restored into {folder.location()}. Run `corpushub reindex` to build the index now.")
