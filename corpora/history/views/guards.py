from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.viewer import viewer_of
from corpora import versions
from corpora.versions import Version
from corpora.views import frame


def to_change(request: HttpRequest, owner: str, name: str) -> Version:
    version = frame.load(request, owner, name)
    versions.branch_to_change(viewer_of(request), version)
    return version


def confirm(
    request: HttpRequest, question: str, consequence: str, action: str, back: str, **more: object
) -> HttpResponse:
    context = {"question": question, "consequence": consequence, "action": action, "back": back}
    return render(request, "confirm.html", context | more)
