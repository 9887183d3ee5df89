"""A whole state of a corpus, as the blob id of each path."""

import re
from collections.abc import Mapping

from corpora.store import layout
from corpora.store.layout import PartKey
from corpora.store.parts import Files
from corpora.store.repository import Repository

Tree = dict[str, str]
# These follow from the rest or from the catalogue, so they are never restored or merged.
_DERIVED = re.compile(rf"xml/[^/]+\.xml|{re.escape(layout.README)}")


def read(repository: Repository, commit: str | None) -> Tree:
    files = repository.files(commit)
    return {path: blob for path, blob in files.items() if not _DERIVED.fullmatch(path)}


def split(tree: Mapping[str, str]) -> tuple[dict[PartKey, Files], Tree]:
    """The parts in reading order, and the originals and logs."""
    parts: dict[PartKey, dict[str, str]] = {}
    others = {}
    for path, blob in tree.items():
        if place := layout.place(path):
            parts.setdefault(place.key, {})[path] = blob
        else:
            others[path] = blob
    return dict(sorted(parts.items())), others


def changes(before: Mapping[str, str], after: Mapping[str, str]) -> dict[str, str | None]:
    return {path: after.get(path) for path, _ in before.items() ^ after.items()}


def upload_of(path: str) -> int | None:
    if place := layout.place(path):
        return place.key.upload
    found = re.match(r"raw/(\d+)/|logs/(\d+)\.log$", path)
    return int(found[1] or found[2]) if found else None


def document_of(path: str) -> str | None:
    return place.key.document if (place := layout.place(path)) else None
