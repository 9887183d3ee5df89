"""Commits that add, exchange or delete a whole alignment, each with a line in the log."""

from collections.abc import Iterator

from django.http import Http404
from django.utils import timezone

from accounts.models import User
from accounts.viewer import Viewer
from alignment.editor import alternatives, saving, stored
from corpora.store import layout
from corpora.store.parts import Part
from corpora.store.repository import Repository
from corpora.versions import Version
from corpora.writing import Draft

# Starts the line that says how an upload aligned all of its documents.
UPLOAD_NOTE = "Alignment: "


def each_part(
    repository: Repository, commit: str | None, document: str, lang: str
) -> Iterator[Part]:
    """The document's parts that have links to `lang`: at least one."""
    missing = True
    for files in stored.document(repository, commit, document).values():
        if lang in (part := stored.part(repository, files)).links:
            missing = False
            yield part
    if missing:
        raise Http404("There is no such document with links to this language.")


def having(
    repository: Repository, commit: str | None, document: str, lang: str, name: str
) -> list[Part]:
    parts = each_part(repository, commit, document, lang)
    if found := [part for part in parts if (lang, name) in part.alternatives]:
        return found
    raise Http404("The document has no such alignment.")


def title(part: Part) -> str:
    return part.header.get("title", part.key.slug)


def make_current(viewer: Viewer, version: Version, document: str, lang: str, name: str) -> str:
    """Return the name under which the former alignment is kept."""
    with saving.changing(viewer, version) as (draft, user):
        parts = having(draft.repository, draft.base, document, lang, name)
        taken = {other for part in parts for other in alternatives.names(part, lang)}
        former = alternatives.free_name("earlier", taken)
        for part in parts:
            draft.save(alternatives.made_current(part, lang, name, former))
        note(draft, user, parts[0], lang, f"{name} made current; the one before is now {former}")
        draft.commit(user, f"Use the alignment {name} of {title(parts[0])}")
    return former


def delete(viewer: Viewer, version: Version, document: str, lang: str, name: str) -> None:
    with saving.changing(viewer, version) as (draft, user):
        parts = having(draft.repository, draft.base, document, lang, name)
        for part in parts:
            draft.save(alternatives.without(part, lang, name))
        note(draft, user, parts[0], lang, f"{name} deleted")
        draft.commit(user, f"Delete the alignment {name} of {title(parts[0])}")


def note(draft: Draft, user: User, part: Part, lang: str, what: str) -> None:
    """Append to the log of the part's upload. Call it once an upload in a draft."""
    line = f"{_heading(part.key.document, lang)}{what} ({user}, {timezone.now():%Y-%m-%d})\n"
    upload = part.key.upload
    before = log(draft.repository, draft.base, upload)
    draft.batch.put(layout.log_path(upload), (before + line).encode())


def notes(text: str, document: str, lang: str) -> list[str]:
    """What a log says of the alignments of one document."""
    start = _heading(document, lang)
    wanted = start, UPLOAD_NOTE
    return [line.partition(": ")[2] for line in text.split("\n") if line.startswith(wanted)]


def log(repository: Repository, commit: str | None, upload: int) -> str:
    blob = repository.find(commit, layout.log_path(upload))
    return repository.read(blob).decode() if blob else ""


def _heading(document: str, lang: str) -> str:
    return f"Alignment of {document} with {lang}: "
