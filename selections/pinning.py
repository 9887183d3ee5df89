"""From a recipe to a plan, for one person: every source is found, checked and pinned."""

from dataclasses import dataclass, field

from django.core.exceptions import PermissionDenied
from django.http import Http404

from accounts.viewer import Viewer
from corpora import permissions, versions
from corpora.models import Corpus, Resource, Role
from language.errors import BadInput
from selections import access, texts
from selections.models import Selection
from selections.plans import PinnedCorpus, PinnedSelection, Plan
from selections.recipes import Recipe, Source
from selections.steps.base import Step
from selections.steps.overlap import Overlap

DEEPEST = 8
MOST_STRETCHES = 1000


class Missing(BadInput):
    """What is hidden gets the same words as what is not there."""


def pin(viewer: Viewer, recipe: Recipe, before: Plan | None = None) -> Plan:
    """`before` is the plan being edited, which still has the selections that have been deleted."""
    pins = Pins(viewer, before)
    sources = [pins.source(source) for source in recipe.sources]
    return pins.plan(
        recipe.with_settings(sources=sources, steps=list(map(pins.step, recipe.steps)))
    )


@dataclass
class Pins:
    viewer: Viewer
    before: Plan | None = None
    corpora: dict[str, PinnedCorpus] = field(default_factory=dict)
    selections: dict[str, PinnedSelection] = field(default_factory=dict)

    def plan(self, pinned: Recipe) -> Plan:
        plan = Plan(recipe=pinned, corpora=self.corpora, selections=self.selections)
        if plan.depth() > DEEPEST:
            raise BadInput(f"selections may build on one another at most {DEEPEST} deep")
        if plan.stretches() > MOST_STRETCHES:
            limit = f"{MOST_STRETCHES:,} sources, those of other selections included"
            raise BadInput(f"a recipe may have at most {limit}")
        return plan

    def source(self, source: Source) -> Source:
        try:
            return self._corpus(source) if source.corpus else self._selection(source)
        except Http404:
            kind = "corpus" if source.corpus else "selection"
            state = source.commit or source.release or source.branch or source.version
            named = f"{source.name} at {state}" if state else source.name
            raise Missing(f"there is no {kind} {named}, or you may not read it") from None

    def step(self, step: Step) -> Step:
        if text := getattr(step, "text", None):
            texts.path_of(text)
        if isinstance(step, Overlap) and step.selection:
            other = self.source(Source(selection=step.selection, version=step.version))
            return step.with_settings(selection=other.selection, version=other.version)
        return step

    def _corpus(self, source: Source) -> Source:
        owner, name = source.name.split("/")
        label = source.release or source.branch
        version = versions.load(self.viewer, owner, name, source.commit or label, Role.READER)
        corpus = version.corpus
        if version.commit is None:
            raise BadInput(f"{corpus} has no text yet")
        pinned = source.with_settings(corpus=str(corpus), commit=version.commit)
        if source.release and latest_commit(self.viewer, corpus, source) != version.commit:
            pinned = pinned.with_settings(release=None)
        self.corpora[pinned.key] = PinnedCorpus(
            id=corpus.pk,
            name=str(corpus),
            commit=version.commit,
            licence=corpus.licence,
            provider=corpus.provider,
        )
        return pinned

    def _selection(self, source: Source) -> Source:
        known = self.before.selections.get(source.key) if self.before else None
        if known and not Selection.objects.filter(pk=known.id).exists():
            if not access.may_read_sources(self.viewer, known.plan, Role.READER, editor=True):
                raise PermissionDenied(access.CLOSED)
            self.selections[source.key] = known
            return source
        owner, name = source.name.split("/")
        version = access.load(self.viewer, owner, name, source.version, Role.READER)
        selection = version.selection
        pinned = source.with_settings(selection=str(selection), version=version.number)
        self.selections[pinned.key] = PinnedSelection(
            id=selection.pk,
            name=str(selection),
            version=version.number,
            public=selection.public,
            plan=version.plan,
        )
        return pinned


def resource_of(plan: Plan, source: Source) -> Resource | None:
    """What a pinned source is now, whatever it has been renamed to."""
    if source.corpus:
        return Corpus.objects.filter(pk=plan.corpora[source.key].id).first()
    return Selection.objects.filter(pk=plan.selections[source.key].id).first()


def current_recipe(plan: Plan) -> Recipe:
    """The plan's recipe, with the names that its sources have now."""

    def renamed(source: Source) -> Source:
        found = resource_of(plan, source)
        return source.with_settings(**{found.kind: str(found)}) if found else source

    def renamed_step(step: Step) -> Step:
        if not (isinstance(step, Overlap) and step.selection):
            return step
        other = renamed(Source(selection=step.selection, version=step.version))
        return step.with_settings(selection=other.selection)

    recipe = plan.recipe
    return recipe.with_settings(
        sources=list(map(renamed, recipe.sources)), steps=list(map(renamed_step, recipe.steps))
    )


def latest_commit(viewer: Viewer, corpus: Corpus, source: Source) -> str | None:
    """Where the release or branch that the source follows is now."""
    try:
        return versions.at(viewer, corpus, source.release or source.branch).commit
    except Http404:
        return None


def moved_on(viewer: Viewer, source: Source, resource: Resource | None) -> Source | None:
    """The source at its latest state, if that has other text than the pinned one."""
    if isinstance(resource, Corpus):
        latest = latest_commit(viewer, resource, source)
        with resource.repository() as repository:
            if latest and repository.find(latest, "xml") != repository.find(source.commit, "xml"):
                return source.with_settings(commit=latest)
    if isinstance(resource, Selection) and permissions.role(viewer, resource) >= Role.READER:
        newest = resource.newest()
        if newest.number != source.version and access.may_read(viewer, newest, Role.READER):
            return source.with_settings(version=newest.number)
    return None
