"""Starts exports. That of a corpus is a recipe with one source and no steps."""

from collections.abc import Sequence

from accounts.viewer import Viewer
from corpora import languages
from corpora.versions import Version as CorpusVersion
from jobs.models import Job
from language.errors import BadInput
from selections import exports, kinds, pinning
from selections.exports.options import Options
from selections.library import run_of
from selections.models import Version
from selections.recipes import Recipe, Source


def of_selection(viewer: Viewer, version: Version, options: Options) -> Job:
    params = {"options": exports.check(options).model_dump()}
    return kinds.start(kinds.EXPORT, viewer, version.plan, params, version)


def of_corpus(
    viewer: Viewer, version: CorpusVersion, langs: Sequence[str], options: Options
) -> Job:
    options = exports.check(options)
    if options.format == "xces":
        # The tree has every language; these are the ones that its card counts.
        langs = langs if len(langs) in (1, 2) else languages.default(version.snapshot)
    if not (langs := languages.one_or_two(version.snapshot, langs)):
        raise BadInput(f"{version.corpus} has no text yet")
    source = Source(corpus=str(version.corpus), commit=version.commit)
    plan = pinning.pin(viewer, Recipe(langs=list(langs), sources=[source]))
    # Languages that the corpus lacks are refused now rather than by the job.
    len(run_of(plan).input)
    return kinds.start(kinds.EXPORT, viewer, plan, {"options": options.model_dump()})
