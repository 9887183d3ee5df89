"""A save answers at once with a version. Sealing then runs it and commits what it yields."""

from contextlib import suppress

from django.db import transaction

from accounts.viewer import Viewer
from corpora import creating
from corpora.store import disk
from corpora.store.repository import Author
from corpora.writing import author_of
from language.errors import BadInput
from language.text import clean
from selections import kinds, links
from selections.engine.work import TooSlow, Work
from selections.library import run_of
from selections.models import Selection, Version
from selections.plans import Plan

# A recipe that runs within this time is checked, and counted, before it is saved.
CHECK_SECONDS = 1.5


class Overtaken(BadInput):
    """Somebody else has saved since the version that was edited."""


def save(
    viewer: Viewer, selection: Selection, plan: Plan, message: str = "", base: int | None = None
) -> Version:
    """Add a version, unless the newest has this plan. A new selection is created with it."""
    version = Version(author=viewer.user, message=clean(message)[:200], plan_json=plan.as_text())
    with suppress(TooSlow):
        outcome = run_of(plan, Work(CHECK_SECONDS)).outcome(charts=True).checked()
        version.funnel_json = outcome.funnel.model_dump_json()
    with transaction.atomic():
        if selection.pk:
            # Writing the row makes other saves of this selection wait.
            selection.save(update_fields=["updated"])
        else:
            creating.save(selection)
        newest = selection.versions.first()
        if newest and newest.plan.digest() == plan.digest():
            return newest
        if newest and base is not None and base != newest.number:
            raise Overtaken(f"version {newest.number} was saved while you worked on version {base}")
        version.selection, version.title = selection, str(selection)
        version.number = newest.number + 1 if newest else 1
        version.save()
        version.job = kinds.start(kinds.SEAL, viewer, plan, {}, version)
        version.save(update_fields=["job"])
    return version


def seal(version: Version, work: Work) -> None:
    """Commit the version, after any earlier ones, unless that has been done."""
    version.refresh_from_db()
    if version.commit:
        return
    selection = version.selection
    with selection.repository() as repository, disk.locked(repository.path / "sealer"):
        newest_sealed = selection.versions.exclude(commit="").first()
        after = newest_sealed.number if newest_sealed else 0
        earlier = selection.versions.filter(number__gt=after, number__lt=version.number)
        for other in earlier.order_by("number"):
            # Its own job tells of its failure.
            with suppress(BadInput):
                _commit(other, Work(progress=lambda _: work.report(0)))
        version.refresh_from_db()
        if not version.commit:
            _commit(version, work)


def _commit(version: Version, work: Work) -> None:
    run = run_of(version.plan, work)
    outcome = run.outcome(charts=True).checked()
    author = author_of(version.author) if version.author else Author("nobody", "nobody@invalid")
    message = "\n\n".join(filter(None, [f"Save version {version.number}", version.message]))
    with version.selection.repository() as repository, repository.batch() as batch:
        for path in repository.files(repository.head(), links.LINKS):
            batch.remove(path)
        for path, content in links.contents(run, outcome.fates):
            batch.put(path, content)
            work.report(1)
        version.commit = repository.commit(batch, author, message)
    version.funnel_json = outcome.funnel.model_dump_json()
    version.save(update_fields=["commit", "funnel_json"])
