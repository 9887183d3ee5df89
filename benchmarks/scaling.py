"""Ten times the data: ten million pairs beside one million, for import and export."""

from pathlib import Path

from benchmarks import client
from benchmarks.harness import Bench, Cost, watching
from benchmarks.server import Server


def run(bench: Bench) -> None:
    small = bench.corpus(1_000_000).with_suffix(".tmx")
    # Both runs get a server of their own, so that the memory is that of one run.
    one, ten = (_costs(bench, tmx) for tmx in (small, _repeated(small, 10, bench.scratch)))
    for what, before, after in zip(("Import", "Moses export"), one, ten, strict=True):
        bench.figure(f"{what} of a million pairs", before.seconds, "s")
        bench.figure(f"{what} of ten million", after.seconds, "s")
        bench.target(
            f"{what}: time for ten times the data", after.seconds / before.seconds, at_most=12
        )
        bench.figure(f"{what}: largest process, a million", before.megabytes, "MB")
        bench.target(
            f"{what}: memory for ten times", after.megabytes / before.megabytes, at_most=1.2
        )


def _costs(bench: Bench, tmx: Path) -> tuple[Cost, Cost]:
    with Server(bench.scratch / tmx.stem) as server:
        api = server.api(server.token("bench"))
        with watching(server.pids) as importing:
            corpus = client.upload(api, "pairs", tmx)
        client.settle(server)
        with watching(server.pids) as exporting:
            client.export(api, corpus)
    return importing, exporting


def _repeated(tmx: Path, times: int, folder: Path) -> Path:
    """The same units again and again. Their sentence ids differ, so no file is shared."""
    content = tmx.read_bytes()
    start, end = content.index(b"<tu>"), content.rindex(b"</body>")
    with (longer := folder / "repeated.tmx").open("wb") as file:
        file.writelines([content[:start], *[content[start:end]] * times, content[end:]])
    return longer
