"""The changes between two commits, a page at a time. Only the parts on that page are opened."""

import re
from dataclasses import dataclass, field
from itertools import islice

from corpora.models import Corpus
from corpora.store import differences, layout, trees
from corpora.store.differences import Change
from corpora.store.layout import PartKey
from corpora.store.parts import read_part
from corpora.store.repository import Repository
from corpora.versions import Version
from language.errors import BadInput

PAGE = 50
# A page also ends after this many sentences were read, however few of them changed.
SENTENCES = 100_000
MOST_FILES = 20


@dataclass
class Section:
    key: PartKey
    title: str
    changes: list[Change]


@dataclass
class Comparison:
    documents: int = 0
    # How many more pairs there are afterwards, by languages.
    growth: dict[str, int] = field(default_factory=dict)
    # The README before and after, if it changed.
    readme: tuple[str, str] | None = None
    originals: list[str] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    # What to pass as `start` for the following page.
    next: str | None = None


def compare(corpus: Corpus, before: str | None, after: str, start: str = "") -> Comparison:
    if not (cursor := re.fullmatch(r"([0-9]{1,9})-([0-9]{1,9})", start or "0-0")):
        raise BadInput("start must be the value that the page before gave as next")
    with corpus.repository() as repository:
        (old, old_files), (new, new_files) = (
            trees.split(trees.read(repository, commit)) for commit in (before, after)
        )
        keys = sorted(key for key in old | new if old.get(key) != new.get(key))
        found = Comparison(len({key.document for key in keys}), _growth(corpus, before, after))
        if not start:
            found.readme = _readme(repository, before, after)
            found.originals = _originals(old_files, new_files)
        room, skip, read = PAGE, int(cursor[2]), 0
        for number in range(int(cursor[1]), len(keys)):
            if not room or read >= SENTENCES:
                found.next = f"{number}-0"
                break
            key = keys[number]
            states = [read_part(repository, s[key]) if key in s else None for s in (old, new)]
            held = list(filter(None, states))
            read += sum(len(text.sentences) for part in held for text in part.texts.values())
            changes = list(islice(differences.between(*states), skip, skip + room + 1))
            if not (changes or skip):
                changes = [Change("note", note="Only details that pairs do not show changed.")]
            _add(found, Section(key, held[-1].header.get("title", key.document), changes[:room]))
            if len(changes) > room:
                found.next = f"{number}-{skip + room}"
                break
            room, skip = room - len(changes), 0
    return found


def _add(found: Comparison, section: Section) -> None:
    """People see one document, however many parts it has."""
    if found.sections and found.sections[-1].key.document == section.key.document:
        told = found.sections[-1].changes
        told += [new for new in section.changes if not (new.note and new in told)]
    elif section.changes:
        found.sections.append(section)


def _growth(corpus: Corpus, before: str | None, after: str) -> dict[str, int]:
    old, new = (Version(corpus, commit).snapshot.counts for commit in (before, after))
    names = sorted({*old.stored_pairs, *new.stored_pairs})
    return {name: more for name in names if (more := new.pairs[name] - old.pairs[name])}


def _readme(repository: Repository, before: str | None, after: str) -> tuple[str, str] | None:
    blobs = (repository.find(commit, layout.README) for commit in (before, after))
    old, new = (repository.read(blob).decode() if blob else "" for blob in blobs)
    return (old, new) if old != new else None


def _originals(old: trees.Tree, new: trees.Tree) -> list[str]:
    told = [
        f"{'Added' if blob else 'Removed'} the original {path.rpartition('/')[2]}"
        for path, blob in sorted(trees.changes(old, new).items())
        if path.startswith("raw/")
    ]
    if len(told) > MOST_FILES:
        told[MOST_FILES:] = [f"and {len(told) - MOST_FILES:,} more"]
    return told
