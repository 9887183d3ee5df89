"""Finds what is missing or damaged in a repository."""

import hashlib
import zlib
from collections.abc import Iterator

from dulwich.errors import ChecksumMismatch, FileFormatException
from lxml import etree

from corpora.store import objects
from corpora.store.parts import Files, read_part
from corpora.store.repository import Repository

# Dulwich raises TypeError for an object that is cut off within its first bytes.
DAMAGE = (
    TypeError,
    KeyError,
    OSError,
    ValueError,
    zlib.error,
    ChecksumMismatch,
    FileFormatException,
)


def object_faults(repository: Repository) -> Iterator[str]:
    """Read every file of every commit, each once, and compare it with its id."""
    commits: set[str] = set()
    blobs: set[str] = set()
    for name, tip in (repository.branches() | repository.tags()).items():
        try:
            for commit in repository.ancestors(tip):
                if commit in commits:
                    continue
                commits.add(commit)
                for path, blob in repository.files(commit).items():
                    if blob not in blobs and not _is_whole(repository, blob):
                        yield f"{path} is missing or damaged in commit {commit[:10]}"
                    blobs.add(blob)
        except DAMAGE as error:
            yield f"the history of {name} cannot be read ({error!r})"


def part_faults(repository: Repository, files: Files) -> Iterator[str]:
    try:
        part = read_part(repository, files)
    except (*DAMAGE, etree.XMLSyntaxError) as error:
        yield f"{min(files)} and the files of its part cannot be read ({error!r})"
        return
    for lang, links in part.links.items():
        sides = [link.source for link in links], [link.target for link in links]
        for name, side in zip((part.pivot, lang), sides, strict=True):
            there = part.texts[name].sentences if name in part.texts else {}
            if lost := [key for ids in side for key in ids if key not in there]:
                yield f"{part.key.stem}: a link names sentence {lost[0]} in {name}, which is gone"


def _is_whole(repository: Repository, blob: str) -> bool:
    try:
        if objects.object_id(b"blob", repository.read(blob)) != blob:
            return False
        if large := repository.large_file(blob):
            with large.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest() == large.name
    except DAMAGE:
        return False
    return True
