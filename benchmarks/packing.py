"""How much a thousand single edits leave in a repository, once a worker has packed it."""

import random
from pathlib import Path

from benchmarks import client
from benchmarks.harness import Bench
from benchmarks.server import Server

PAIRS = 200_000
EDITS = 1000


def run(bench: Bench) -> None:
    tmx, chance = bench.corpus(PAIRS).with_suffix(".tmx"), random.Random(1)
    with Server(bench.scratch / "data") as server:
        token = server.token("bench")
        api = server.api(token)
        corpus = client.upload(api, "edited", tmx)
        before, commit = _megabytes(server.data), api.get(corpus).json()["commit"]
        for number, offset in enumerate(chance.sample(range(PAIRS), EDITS)):
            (pair,) = api.get(f"{corpus}/pairs?langs=en,de&limit=1&offset={offset}").json()["items"]
            change = {"target": f"{pair['target']} Berichtigung {number}", "base": commit}
            commit = api.patch(f"{corpus}/pairs/{pair['id']}", json=change).json()["commit"]
        loose = _megabytes(server.data)
    # Workers do their hourly chores at each start, too.
    with server:
        client.settle(server)
        bench.figure("The repository before the edits", before, "MB")
        bench.figure("Growth before packing", loose - before, "MB")
        bench.target("Growth after packing", _megabytes(server.data) - before, "MB", at_most=20)


def _megabytes(data: Path) -> float:
    return sum(path.stat().st_size for path in data.glob("corpora/**/*") if path.is_file()) / 1e6
