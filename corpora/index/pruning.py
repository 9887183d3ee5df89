"""Deletes the index files that nothing recent needs. Whatever is asked for later is built again."""

import shutil
from collections.abc import Iterable
from pathlib import Path

from corpora.index.building import stored_shards


def prune(folder: Path, commits: Iterable[str], before: float) -> None:
    """Keep the files of `commits`, and all that was written since the time `before`."""
    kept = set(commits)
    for manifest in folder.glob("commits/*.json"):
        if manifest.stem not in kept and manifest.stat().st_mtime < before:
            manifest.unlink()
    needed = {
        shard.name
        for manifest in folder.glob("commits/*.json")
        for shard in stored_shards(folder, manifest.stem) or ()
    }
    for shard in folder.glob("shards/*"):
        if shard.name not in needed and shard.stat().st_mtime < before:
            shutil.rmtree(shard, ignore_errors=True)
