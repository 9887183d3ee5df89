"""Run the named benchmarks, or all."""

import argparse
import importlib
import pkgutil
import sys
import tempfile
from pathlib import Path

import benchmarks
from benchmarks.harness import Bench, Unavailable

NOT_TOPICS = {"__main__", "harness", "server", "client"}


def main() -> None:
    topics = sorted({m.name for m in pkgutil.iter_modules(benchmarks.__path__)} - NOT_TOPICS)
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=", ".join(topics))
    parser.add_argument("--inputs", type=Path, help="keep generated input here between runs")
    arguments = parser.parse_args()
    if unknown := set(arguments.topics) - set(topics):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    missed = []
    with tempfile.TemporaryDirectory() as folder:
        inputs = (arguments.inputs or Path(folder)).resolve()
        inputs.mkdir(parents=True, exist_ok=True)
        for topic in arguments.topics or topics:
            print(topic, flush=True)
            with tempfile.TemporaryDirectory() as scratch:
                bench = Bench(Path(scratch), inputs)
                try:
                    importlib.import_module(f"benchmarks.{topic}").run(bench)
                except Unavailable as reason:
                    print(f"  skipped: {reason}")
                missed += bench.missed
    if missed:
        sys.exit("Missed: " + "; ".join(missed))


if __name__ == "__main__":
    main()
