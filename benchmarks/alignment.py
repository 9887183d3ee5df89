"""The aligner's speed and memory, beside NLTK's Gale-Church and against its own smaller runs."""

import sys
import time
from pathlib import Path

from nltk.translate.gale_church import align_blocks

from alignment.engine.aligning import align
from benchmarks.alignment_quality.cases import gold
from benchmarks.harness import Bench, Cost, command_cost, median_seconds


def run(bench: Bench) -> None:
    folder = bench.shared("gold/1984-hu")
    [novel] = gold(folder)
    # This also compiles the search, once for every later process.
    align(novel.source[:20], novel.target[:20], novel.langs)

    short = _command(*_corpus(bench, 20), "en,de")
    bench.figure("the command on 20 sentences", short.seconds, "s")
    whole = _command(folder / "text.src", folder / "text.tgt", "hu,en")
    bench.figure("the command on 1984-hu, 6,700 sentences a side", whole.seconds, "s")

    small, large = (_command(*_corpus(bench, size), "en,de") for size in (10_000, 100_000))
    bench.figure("the command on 10,000 sentences a side", small.seconds, "s")
    bench.figure("the command on 100,000 sentences a side", large.seconds, "s")
    bench.target("100,000 sentences against 10,000", large.seconds / small.seconds, at_most=12)
    bench.target("memory for 100,000 sentences", large.megabytes, "MB", at_most=1000)

    sides = novel.source[:2000], novel.target[:2000]
    ours = median_seconds(lambda: align(*sides, novel.langs), 3)
    start = time.perf_counter()
    align_blocks(*([len(sentence.text) for sentence in side] for side in sides))
    theirs = time.perf_counter() - start
    bench.figure("2,000 sentences a side", ours, "s")
    bench.target("faster than NLTK's Gale-Church", theirs / ours, at_least=20)


def _corpus(bench: Bench, size: int) -> tuple[Path, Path]:
    stem = bench.corpus(size)
    return stem.with_suffix(".en"), stem.with_suffix(".de")


def _command(source: Path, target: Path, langs: str) -> Cost:
    options = "--langs", langs, "--pre-split", "--links"
    return command_cost(sys.executable, "-m", "corpushub", "align", source, target, *options)
