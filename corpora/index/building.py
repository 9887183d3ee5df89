"""Finds the shards of a commit, and builds those that no other commit has left behind."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from corpora.index.shards import Packer, Shard, read_entries, read_json, shard_name, write_json
from corpora.store.layout import PartKey
from corpora.store.parts import Files, Part, list_parts, read_part
from corpora.store.repository import Repository


def stored_shards(folder: Path, commit: str) -> list[Shard] | None:
    found = read_json(folder / "commits" / f"{commit}.json")
    return None if found is None else [Shard.load(fields) for fields in found]


def build(
    repository: Repository,
    folder: Path,
    commit: str,
    *,
    ready: Iterable[Shard] = (),
    in_memory: Mapping[PartKey, Part] | None = None,
    progress: Callable[[float], None] | None = None,
) -> list[Shard]:
    """Index `commit`. A writer passes the shards or parts that it has at hand, to save parsing."""
    parts = list(list_parts(repository, commit).items())
    candidates: dict[PartKey, list[Shard]] = {}
    for candidate in [*ready, *_neighbours(repository, folder, commit)]:
        candidates.setdefault(candidate.first, []).append(candidate)

    def reusable(place: int) -> Shard | None:
        if place == len(parts):
            return None
        key, files = parts[place]
        for shard in candidates.get(key, ()):
            if shard_name(files for _, files in parts[place : place + shard.length]) == shard.name:
                return shard
        return _single(folder, files)

    packer = Packer(folder)
    place = 0
    while place < len(parts):
        shard = reusable(place)
        end = place + (shard.length if shard else 1)
        if shard and (shard.full or not _has_small_neighbour(packer, reusable(end))):
            packer.flush()
            packer.shards.append(shard)
        else:
            for key, files in parts[place:end]:
                packer.add((in_memory or {}).get(key) or read_part(repository, files), files)
        place = end
        if progress:
            progress(place / len(parts))
    packer.flush()
    write_json(folder / "commits" / f"{commit}.json", packer.shards)
    write_json(folder / "latest.json", commit)
    return packer.shards


def _has_small_neighbour(packer: Packer, following: Shard | None) -> bool:
    """A small shard joins a small neighbour, so that many small uploads make few files."""
    return packer.waiting or (following is not None and not following.full)


def _single(folder: Path, files: Files) -> Shard | None:
    entries = list(read_entries(folder, shard_name([files])))
    return Shard.of(entries) if entries else None


def _neighbours(repository: Repository, folder: Path, commit: str) -> list[Shard]:
    """The shards of the commits that most likely share some with this one."""
    nearby = [*repository.revision(commit).parents, read_json(folder / "latest.json")]
    known = (stored_shards(folder, other) for other in dict.fromkeys(filter(None, nearby)))
    return [shard for shards in known for shard in shards or ()]
