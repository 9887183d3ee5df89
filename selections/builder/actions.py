"""What the builder's buttons do to a draft. A button's value reads `verb:argument`."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404

from accounts.viewer import Viewer
from corpora import languages, versions
from language import codes
from language.errors import BadInput
from selections import access, presets, texts
from selections.builder.draft import Draft, Plain
from selections.recipes import MOST_SOURCES, MOST_STEPS
from selections.steps import STEPS


def act(viewer: Viewer, draft: Draft, action: str) -> None:
    verb, _, argument = action.partition(":")
    if verb in ("corpus", "selection"):
        add_source(viewer, draft, {verb: argument})
    elif verb == "step" and argument in STEPS:
        if len(draft.steps) == MOST_STEPS:
            raise BadInput(f"a recipe may have at most {MOST_STEPS} steps")
        draft.steps.append({"filter": argument} | STEPS[argument].initial)
    elif verb == "ready" and argument in presets.READY:
        draft.use(presets.READY[argument])
    elif verb == "swap":
        draft.langs.reverse()
    elif argument.isdecimal() and len(argument) < 10:
        _act_on_number(viewer, draft, verb, int(argument))


def _act_on_number(viewer: Viewer, draft: Draft, verb: str, number: int) -> None:
    steps, sources = draft.steps, draft.sources
    if verb == "preset" and (preset := presets.visible(viewer.user).filter(pk=number).first()):
        draft.use([step for step in preset.steps if step["filter"] in STEPS])
    elif verb == "drop-step":
        del steps[number : number + 1]
    elif verb == "raise" and 0 < number < len(steps):
        steps.insert(number - 1, steps.pop(number))
    elif verb == "lower" and number < len(steps):
        steps.insert(number + 1, steps.pop(number))
    elif verb == "drop-source":
        del sources[number : number + 1]
    elif verb == "update" and number < len(sources):
        # What is not pinned gets pinned to its latest state.
        sources[number].pop("commit", None)
        sources[number].pop("version", None)


def add_source(viewer: Viewer, draft: Draft, source: Plain) -> None:
    """The first source also settles the languages, unless they have been chosen."""
    if len(draft.sources) == MOST_SOURCES:
        raise BadInput(f"a recipe may have at most {MOST_SOURCES} sources")
    draft.sources.append(source)
    if draft.langs:
        return
    owner, _, name = (source.get("corpus") or source.get("selection", "")).partition("/")
    # A source that cannot be read says so in its own row.
    with suppress(Http404, PermissionDenied):
        if "corpus" in source:
            draft.langs = list(languages.default(versions.load(viewer, owner, name).snapshot))
        else:
            draft.langs = list(access.load(viewer, owner, name).plan.recipe.langs)
    draft.use(draft.steps)


def take_files(draft: Draft, files: Mapping[str, Any]) -> None:
    for number, step in enumerate(draft.steps):
        if upload := files.get(f"step.{number}.file"):
            langs = codes.parse_list(draft.langs)
            step["text"], _ = texts.store(upload, langs)
            step.pop("selection", None)
            step.pop("version", None)
