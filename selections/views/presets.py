"""The presets that a person can use, and the care of their own."""

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from accounts.viewer import user_of, viewer_of
from selections import presets
from selections.builder.controls import settings_of
from selections.steps import STEPS


def _described(steps: list[presets.Plain]) -> list[tuple[str, str]]:
    found = (STEPS[step["filter"]].model_validate(step) for step in steps)
    return [(step.title, settings_of(step, {})) for step in found if step.enabled]


@require_safe
def listing(request: HttpRequest) -> HttpResponse:
    page = Paginator(presets.visible(viewer_of(request).user), 30).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "ready": [(name, _described(steps)) for name, steps in presets.READY.items()],
        "saved": [(preset, _described(preset.steps)) for preset in page],
    }
    return render(request, "selections/presets.html", context)


@login_required
def delete(request: HttpRequest, id: int) -> HttpResponse:
    preset = get_object_or_404(user_of(request).presets, pk=id)
    if request.method == "POST":
        preset.delete()
        return redirect("presets")
    context = {
        "question": f"Delete the preset {preset.name}?",
        "consequence": "Selections that were made with it keep their steps.",
        "action": "Delete the preset",
        "back": reverse("presets"),
    }
    return render(request, "confirm.html", context)
