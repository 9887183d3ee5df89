"""Finds a document's parts at a commit. The last few stay parsed, as edits come in runs."""

from collections import OrderedDict
from collections.abc import Callable
from threading import Lock

from django.http import Http404

from alignment.editor.sheet import Sheet
from corpora.store import layout, parts
from corpora.store.batch import Batch
from corpora.store.layout import PartKey
from corpora.store.parts import Files, Part
from corpora.store.repository import Repository

KEPT = 3
# By the ids of their blobs, so that an entry can never be out of date.
_parsed: OrderedDict[frozenset[tuple[str, str]], tuple[Part, dict[str, Sheet]]] = OrderedDict()
_lock = Lock()


def document(repository: Repository, commit: str | None, name: str) -> dict[PartKey, Files]:
    """The files of each of a document's parts, in order. Empty if there is no such document."""
    found: dict[PartKey, dict[str, str]] = {}
    needle = f"/{name}."
    for path, blob in repository.files(commit, "xml").items():
        if needle in path and (place := layout.place(path)) and place.key.document == name:
            found.setdefault(place.key, {})[path] = blob
    return dict(sorted(found.items()))


def files(repository: Repository, commit: str | None, key: PartKey) -> Files:
    return document(repository, commit, key.document).get(key, {})


def after(blobs: Files, batch: Batch) -> Files:
    """The files of a part once `batch`, which changes nothing else, is committed."""
    return {path: blob for path, blob in {**blobs, **batch.changes}.items() if blob}


def part(repository: Repository, blobs: Files) -> Part:
    """Others may hold the same object, so do not change it."""
    return _entry(blobs, lambda: parts.read_part(repository, blobs))[0]


def remember(written: Part, blobs: Files) -> None:
    _entry(blobs, lambda: written)


def sheet(repository: Repository, blobs: Files, lang: str) -> Sheet:
    if blobs:
        found, sheets = _entry(blobs, lambda: parts.read_part(repository, blobs))
        if lang in found.links:
            return sheets.setdefault(lang, Sheet(found, lang))
    raise Http404("There is no such document with links to this language.")


def _entry(blobs: Files, make: Callable[[], Part]) -> tuple[Part, dict[str, Sheet]]:
    key = frozenset(blobs.items())
    entry = _parsed.get(key) or (make(), {})
    with _lock:
        _parsed[key] = entry
        _parsed.move_to_end(key)
        while len(_parsed) > KEPT:
            _parsed.popitem(last=False)
    return entry
