"""`corpushub reindex`: rebuild the index from the repositories."""

import argparse
import sys

from corpushub.startup import setup_database


def configure(parser: argparse.ArgumentParser) -> None:
    """It takes no arguments."""


def run(arguments: argparse.Namespace) -> None:
    setup_database()
    from corpora import upkeep
    from corpora.models import Corpus

    for corpus in Corpus.objects.select_related("owner").order_by("pk"):
        print(f"Indexing {corpus}", file=sys.stderr, flush=True)
        upkeep.reindex(corpus)
