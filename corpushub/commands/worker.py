import argparse
import os

from corpushub import startup


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--short", action="store_true", help="take only short jobs")


def run(arguments: argparse.Namespace) -> None:
    startup.setup()
    startup.require_queue()
    if not arguments.short:
        # People who read come before an import that shares their processor.
        os.nice(10)
    startup.setup_database()
    from jobs import worker

    worker.work(["short"] if arguments.short else ["short", "long"])
