"""Attached files. A model gives away its training text, so the access to the sources holds."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import TemporaryUploadedFile
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from accounts.viewer import user_of, viewer_of
from corpora import permissions
from corpora.models import Role
from corpora.views.files import send_stored
from selections import access, attachments
from selections.models import Attachment, Selection
from selections.views.frame import show


def files(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    viewer = viewer_of(request)
    if request.method == "POST":
        version = access.load(viewer, owner, name, request.POST.get("version"), Role.EDITOR)
        for upload in request.FILES.getlist("file"):
            assert isinstance(upload, TemporaryUploadedFile)
            attachments.add(version, upload, user_of(request))
            messages.success(request, f"{upload.name} is attached to version {version.number}.")
        return redirect(version.selection.url("selection-files"))
    selection = permissions.load(viewer, Selection, owner, name)
    having = selection.versions.filter(attachments__isnull=False).distinct()
    readable = [version for version in having if access.may_read(viewer, version)]
    context = {
        "files": Attachment.objects.filter(version__in=readable).select_related(
            "version", "author"
        ),
        "numbers": selection.versions.values_list("number", flat=True),
    }
    return show(request, selection, "selections/files.html", context)


@require_safe
def download(request: HttpRequest, owner: str, name: str, id: int) -> HttpResponseBase:
    attachment = _load(request, owner, name, id, Role.READER)
    selection = attachment.version.selection
    with selection.repository() as repository:
        head = repository.head()
    return send_stored(request, selection, head, attachment.path, attachment.name)


def remove(request: HttpRequest, owner: str, name: str, id: int) -> HttpResponse:
    attachment = _load(request, owner, name, id, Role.EDITOR)
    back = attachment.version.selection.url("selection-files")
    if request.method == "POST":
        attachments.remove(attachment, user_of(request))
        return redirect(back)
    context = {
        "question": f"Remove {attachment.name}?",
        "consequence": "It can no longer be downloaded from this selection.",
        "action": "Remove the file",
        "back": back,
    }
    return render(request, "confirm.html", context)


def _load(request: HttpRequest, owner: str, name: str, id: int, needed: Role) -> Attachment:
    viewer = viewer_of(request)
    selection = permissions.load(viewer, Selection, owner, name, needed)
    attachment = get_object_or_404(Attachment, pk=id, version__selection=selection)
    if not access.may_read(viewer, attachment.version, Role.READER):
        raise PermissionDenied(access.CLOSED)
    return attachment
