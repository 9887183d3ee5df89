"""An edit, until it is visible, in a small corpus and in a large one."""

from itertools import count

from benchmarks import client
from benchmarks.harness import Bench, median_seconds
from benchmarks.server import Api, Server

SMALL, LARGE = 10_000, 1_000_000


def run(bench: Bench) -> None:
    with Server(bench.scratch / "data", "--workers", "1") as server:
        api = server.api(server.token("ana"))
        corpora = {
            size: client.upload(api, f"pairs-{size}", bench.corpus(size).with_suffix(".tmx"))
            for size in (SMALL, LARGE)
        }
        client.settle(server)
        imported = api.get(corpora[LARGE]).json()["commit"]
        seconds = {size: _edit_seconds(api, corpus, size) for size, corpus in corpora.items()}
        for size, taken in seconds.items():
            bench.figure(f"An edit until it is read back, {size:,} pairs", taken, "s")
        bench.target("Large corpus against small", seconds[LARGE] / seconds[SMALL], at_most=2)
        changes = f"{corpora[LARGE]}/commits/{imported}/changes?start=50-5000"
        taken = median_seconds(lambda: api.get(changes).raise_for_status(), 3)
        bench.figure(f"A page of the commit that added {LARGE:,} pairs", taken, "s")


def _edit_seconds(api: Api, corpus: str, size: int) -> float:
    """Each edit is to another pair, at even steps through the corpus."""
    repeats = 9
    offsets = count(size // repeats // 2, size // repeats)

    def edit() -> None:
        address = f"{corpus}/pairs?langs=en,de&limit=1&offset={next(offsets)}"
        base, (pair,) = api.get(corpus).json()["commit"], api.get(address).json()["items"]
        text = f"{pair['target']} Geändert."
        api.patch(f"{corpus}/pairs/{pair['id']}", json={"target": text, "base": base})
        if api.get(address).json()["items"][0]["target"] != text:
            raise RuntimeError("the edit is not visible")

    return median_seconds(edit, repeats)
