"""Dictionaries are learned far sooner than by NLTK, and annotation takes flat memory."""

import sys

from benchmarks import client
from benchmarks.harness import Bench, Cost, command_cost, python_cost, watching
from benchmarks.server import Server

FEW, PAIRS, ITERATIONS = 30_000, 100_000, 5
_PEER = """
import sys
from nltk.translate import AlignedSent, IBMModel1
with open(sys.argv[1]) as source, open(sys.argv[2]) as target:
    pairs = [AlignedSent(t.lower().split(), s.lower().split()) for s, t in zip(source, target)]
IBMModel1(pairs, int(sys.argv[3]))
"""


def run(bench: Bench) -> None:
    dictionary(bench)
    annotation(bench)


def dictionary(bench: Bench, pairs: int = PAIRS) -> None:
    """Ours reads, trains both directions and prints; the peer reads and trains one."""
    command = sys.executable, "-m", "corpushub", "dictionary", "--iterations", str(ITERATIONS)
    # The first run after installing compiles the loops.
    command_cost(*command, bench.corpus(1000).with_suffix(".tmx"), "--langs", "en,de")
    files = [bench.corpus(pairs).with_suffix(f".{lang}") for lang in ("en", "de")]
    ours = command_cost(*command, *files, "--langs", "en,de")
    bench.figure(f"dictionary: {pairs:,} pairs, {ITERATIONS} iterations", ours.seconds, "s")
    bench.figure("dictionary: memory", ours.megabytes, "MB")
    peer = python_cost(_PEER, *files, str(ITERATIONS))
    bench.figure("dictionary: NLTK's IBM Model 1", peer.seconds, "s")
    bench.target("dictionary: NLTK's time over ours", peer.seconds / ours.seconds, at_least=10)


def annotation(bench: Bench, sizes: tuple[int, int] = (FEW, PAIRS)) -> None:
    small, large = (_annotated(bench, pairs) for pairs in sizes)
    bench.figure(
        "built-in annotation: the job, both languages", sizes[1] / large.seconds, "pairs/s"
    )
    bench.figure(f"built-in annotation: largest process, {sizes[1]:,} pairs", large.megabytes, "MB")
    label = f"built-in annotation: memory for {sizes[1]:,} pairs over {sizes[0]:,}"
    bench.target(label, large.megabytes / small.megabytes, at_most=1.2)


def _annotated(bench: Bench, pairs: int) -> Cost:
    with Server(bench.scratch / f"data-{pairs}") as server:
        api = server.api(server.token("bench"))
        corpus = client.upload(api, "plain", bench.corpus(pairs).with_suffix(".tmx"))
        client.settle(server)
        with watching(server.pids) as cost:
            job = api.wait(api.post(f"{corpus}/annotation", json={}).json()["job"], timeout=3600)
    assert job["message"] == f"Annotated {2 * pairs:,} sentences.", job["message"]
    return cost
