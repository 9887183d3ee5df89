"""Steps to start from: the ready presets, and those that people keep and share."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Q, QuerySet

from accounts.models import User
from language.errors import BadInput
from language.text import clean
from selections.models import Preset
from selections.steps.base import Step

Plain = dict[str, Any]
_LENGTHS: list[Plain] = [{"filter": "length", "min": 1, "max": 100}, {"filter": "ratio", "max": 3}]
READY: dict[str, list[Plain]] = {
    "Basic": [*_LENGTHS, {"filter": "identical"}, {"filter": "duplicates"}],
    "OpusFilter's defaults": [
        *_LENGTHS,
        {"filter": "long_words", "max": 40},
        {"filter": "letters", "min": 0.75},
        {"filter": "numbers", "min": 0.5},
        {"filter": "duplicates"},
    ],
    "Web crawl": [
        {"filter": "mojibake"},
        {"filter": "entities"},
        {"filter": "controls"},
        *_LENGTHS,
        {"filter": "long_words", "max": 40},
        {"filter": "letters", "min": 0.5},
        {"filter": "markup"},
        {"filter": "similar", "max": 0.9},
        {"filter": "numbers", "min": 0.5},
        {"filter": "language"},
        {"filter": "duplicates", "near": True},
    ],
    "Translation memories": [
        {"filter": "banned"},
        {"filter": "origin", "remove": ["machine"]},
        *_LENGTHS,
        {"filter": "identical"},
        {"filter": "placeholders"},
        {"filter": "duplicates", "side": "source"},
    ],
    "CzEng": [
        {"filter": "link_type", "keep": ["1-1"]},
        {"filter": "window"},
        {"filter": "identical"},
        {"filter": "ratio", "max": 3},
        {"filter": "language"},
        {"filter": "suspicious"},
        {"filter": "runs", "max": 5},
    ],
}


def visible(user: User | None) -> QuerySet[Preset]:
    return Preset.objects.filter(Q(shared=True) | Q(owner=user)).select_related("owner")


def keep(user: User, name: str, steps: Sequence[Step], *, shared: bool) -> Preset:
    """A preset of the same name is replaced."""
    if not 0 < len(name := clean(name)) <= 100:
        raise BadInput("a preset needs a name of at most 100 characters")
    if not steps:
        raise BadInput("a preset needs at least one step")
    for step in steps:
        if getattr(step, "text", None) or getattr(step, "selection", None):
            raise BadInput(f"“{step.title}” names data that others may not have; take it out first")
    fields = {"steps": [step.plain() for step in steps], "shared": shared}
    return Preset.objects.update_or_create(owner=user, name=name, defaults=fields)[0]
