"""A resource's metadata, its owner and its end."""

from copy import copy

from django.contrib import messages
from django.forms import modelform_factory
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from accounts.viewer import user_of, viewer_of
from accounts.views.settings import posted
from corpora.forms import sentence
from corpora.sharing import erasure, forms, metadata, ownership
from corpora.views.settings.place import Place, address
from language.errors import BadInput


@require_http_methods(["GET", "POST"])
def settings(request: HttpRequest, owner: str, name: str, place: Place) -> HttpResponse:
    resource = place.load(request, owner, name)
    # Validation writes to a form's instance, and the page around it must keep its address.
    form = modelform_factory(place.model, place.form)(posted(request), instance=copy(resource))
    form.fields["name"].disabled = user_of(request) != resource.owner
    form.fields["name"].help_text = "Only the owner can change it. The old address stops working."
    if form.is_valid():
        metadata.change(viewer_of(request), resource, form.cleaned_data)
        messages.success(request, "The settings are saved.")
        return redirect(address(resource, "settings"))
    return place.show(request, resource, "general", form=form)


@require_http_methods(["GET", "POST"])
def transfer(request: HttpRequest, owner: str, name: str, place: Place) -> HttpResponse:
    viewer, resource = viewer_of(request), place.load(request, owner, name)
    answer = request.POST.get("answer")
    form = forms.OfferForm(None if answer else posted(request))
    try:
        if answer == "accept":
            ownership.accept(viewer, resource)
            messages.success(request, f"{resource} is now yours.")
            return redirect(resource)
        if answer == "cancel":
            ownership.cancel(viewer, resource)
            messages.success(request, f"{resource} stays with {resource.owner}.")
            return redirect(address(resource, "transfer"))
        if form.is_valid():
            ownership.offer(viewer, resource, form.cleaned_data["to"])
            return redirect(address(resource, "transfer"))
    except BadInput as error:
        if answer:
            messages.error(request, sentence(error))
        else:
            form.add_error("to", sentence(error))
    return place.show(request, resource, "transfer", form=form)


@require_http_methods(["GET", "POST"])
def delete(request: HttpRequest, owner: str, name: str, place: Place) -> HttpResponse:
    resource = place.load(request, owner, name)
    form = forms.DeletionForm(resource, posted(request))
    if form.is_valid():
        erasure.erase(resource)
        messages.success(request, f"{resource} is deleted.")
        return redirect(user_of(request))
    context = {
        "question": f"Delete {resource}?",
        "consequence": "Its files, its history, everyone's own versions and the exports made from"
        " it are erased. Selections that draw on it stop working. This cannot be undone.",
        "action": f"Delete this {resource.kind}",
        "back": address(resource, "settings"),
        "form": form,
    }
    return render(request, "confirm.html", context)
