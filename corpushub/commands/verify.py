"""`corpushub verify`: check repositories, index and catalogue against each other."""

import argparse

from corpushub.startup import setup_database
from language.errors import BadInput


def configure(parser: argparse.ArgumentParser) -> None:
    """It takes no arguments."""


def run(arguments: argparse.Namespace) -> None:
    setup_database()
    from corpora import upkeep

    checked = found = 0
    for resource in upkeep.resources():
        checked += 1
        for fault in upkeep.faults(resource):
            found += 1
            print(f"{resource.kind} {resource}: {fault}", flush=True)
    if found:
        raise BadInput(f"found {found:,} fault{'s' * (found != 1)}")
    print(f"Checked {checked:,} repositor{'y' if checked == 1 else 'ies'}: all is whole.")
