"""A project's proposals as files."""

from typing import get_args

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from accounts.viewer import viewer_of
from corpora.models import Role
from language.errors import BadInput
from workbench.fields import file_of, reported
from workbench.projects import exchange, kinds
from workbench.projects.forms import ImportForm
from workbench.views import frame
from workbench.views.projects import form_page


@form_page
def files(request: HttpRequest, owner: str, name: str, lang: str) -> HttpResponse:
    needed = Role.EDITOR if request.method == "POST" else Role.READER
    project = frame.load(request, owner, name, lang, needed)
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        with reported(form, "file"):
            file, system = file_of(form.cleaned_data["file"]), form.cleaned_data["system"]
            exchange.receive(viewer_of(request), project, file, system)
            return redirect(project)
    return frame.show(request, project, "files", {"form": form}, frame.status_of(request))


@require_POST
def export(request: HttpRequest, owner: str, name: str, lang: str) -> HttpResponse:
    project = frame.load(request, owner, name, lang, Role.READER)
    if (kind := request.POST.get("format")) not in (known := get_args(exchange.Format)):
        raise BadInput(f"format must be one of {', '.join(known)}")
    return redirect(kinds.start(kinds.EXPORT, viewer_of(request), project, format=kind))
