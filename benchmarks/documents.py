"""20,000 small documents beside the same pairs in one."""

import zipfile
from functools import partial
from pathlib import Path

from benchmarks import client
from benchmarks.harness import Bench, median_seconds
from benchmarks.server import Api, Server

DOCUMENTS = 20_000
PAIRS_EACH = 10


def run(bench: Bench) -> None:
    whole = bench.corpus(DOCUMENTS * PAIRS_EACH).with_suffix(".tmx")
    with Server(bench.scratch / "data") as server:
        api = server.api(server.token("bench"))
        one = client.upload(api, "one", whole)
        many = client.upload(api, "many", _cut_up(whole, bench.scratch / "many.zip"))
        assert api.get(one).json()["pairs"] == api.get(many).json()["pairs"]
        client.settle(server)
        for what, action, repeats in (
            ("A page", partial(_pairs, "offset=150000"), 21),
            ("A search", partial(_pairs, "q=passwort"), 21),
            ("A Moses export", client.export, 3),
        ):
            few, lots = (median_seconds(partial(action, api, c), repeats) for c in (one, many))
            bench.figure(f"{what} of one document", few * 1000, "ms")
            bench.target(f"{what} of {DOCUMENTS:,} against that", lots / few, at_most=2)


def _pairs(query: str, api: Api, corpus: str) -> None:
    assert api.get(f"{corpus}/pairs?langs=en,de&limit=50&{query}").json()["items"]


def _cut_up(tmx: Path, target: Path) -> Path:
    lines = tmx.read_bytes().splitlines(keepends=True)
    head, units, tail = lines[:4], lines[4:-2], lines[-2:]
    with zipfile.ZipFile(target, "w") as archive:
        for start in range(0, len(units), PAIRS_EACH):
            content = b"".join([*head, *units[start : start + PAIRS_EACH], *tail])
            archive.writestr(f"{start:06}.tmx", content)
    return target
