"""Reading takes time in proportion to the units, and memory that does not grow with them."""

from pathlib import Path

from benchmarks.harness import Bench, python_cost
from formats.model import File, Memory
from formats.options import Options
from formats.reading import read
from formats.report import Report
from formats.writing import WRITERS

SMALL, LARGE = 100_000, 1_000_000
LANGS = ("en", "de")
_READ = """
import sys
from pathlib import Path
from formats.model import File
from formats.options import Options
from formats.reading import read
from formats.report import Report
files = [File(name, Path(name)) for name in sys.argv[2:]]
items = read(files, Options(("en", "de")), Report())
assert sum(1 for item in items for _ in item.units) == int(sys.argv[1])
"""
_PEER = """
import sys
from translate.storage import factory
with open(sys.argv[2], "rb") as file:
    pairs = [(unit.source, unit.target) for unit in factory.getobject(file).units]
assert len(pairs) >= int(sys.argv[1])
"""


def run(bench: Bench) -> None:
    for kind in ("tmx", "xliff", "moses", "csv"):
        files = {pairs: _files(bench, kind, pairs) for pairs in (SMALL, LARGE)}
        small, large = (python_cost(_READ, str(pairs), *files[pairs]) for pairs in files)
        bench.figure(f"{kind}: a million units", large.seconds, "s")
        bench.figure(f"{kind}: memory for a million units", large.megabytes, "MB")
        growth = "a million units over 100,000"
        bench.target(f"{kind}: time for {growth}", large.seconds / small.seconds, at_most=12)
        bench.target(f"{kind}: memory for {growth}", large.megabytes / small.megabytes, at_most=1.2)
        if kind in ("tmx", "xliff"):
            peer = python_cost(_PEER, str(SMALL), *files[SMALL])
            label = f"{kind}: translate-toolkit's time over ours, 100,000 units"
            bench.figure(label, peer.seconds / small.seconds, "×")


def _files(bench: Bench, kind: str, pairs: int) -> list[Path]:
    stem = bench.corpus(pairs)
    sides = [stem.with_suffix(f".{lang}") for lang in LANGS]
    if kind == "moses":
        return sides
    if not (path := stem.with_suffix(f".{kind}")).exists():
        draft = path.with_suffix(".draft")
        with draft.open("wb") as stream:
            for item in read([File(side.name, side) for side in sides], Options(LANGS), Report()):
                assert isinstance(item, Memory)
                WRITERS[kind](item.units, LANGS, stream)
        draft.rename(path)
    return [path]
