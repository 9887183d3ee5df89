"""Refusals and failures: a page for people, `{"detail": ...}` under /api/."""

import sys

from django.conf import settings
from django.core import exceptions
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.multipartparser import MultiPartParserError
from django.shortcuts import render
from django.template.loader import render_to_string

from jobs.failures import DISK_FULL, disk_is_full, index_vanished

NOT_FOUND = "There is nothing at this address, or you have no access to it."
FORBIDDEN = "You may not do this."
CRASH = "The server could not finish this request. The fault is in its log."
INDEX_GONE = "The index was deleted during this request, and is being built again. Try once more."
TITLES = {
    403: "Not allowed",
    404: "Not found",
    413: "Too large",
    429: "Too many requests",
    500: "Something went wrong",
}


def for_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def refusal(request: HttpRequest, status: int, detail: str) -> HttpResponse:
    if for_api(request):
        return JsonResponse({"detail": detail}, status=status)
    context = {"status": status, "title": TITLES.get(status, "That did not work"), "detail": detail}
    if status >= 500:
        # Without the request, nothing on the page asks the database, which may be the fault.
        return HttpResponse(render_to_string("error.html", context), status=status)
    return render(request, "error.html", context, status=status)


def size_refusal(error: BaseException) -> str | None:
    match error:
        case exceptions.RequestDataTooBig():
            limit = f"{settings.DATA_UPLOAD_MAX_MEMORY_SIZE:,} bytes besides its files"
        case exceptions.TooManyFilesSent():
            limit = f"{settings.DATA_UPLOAD_MAX_NUMBER_FILES:,} files; send an archive instead"
        case exceptions.TooManyFieldsSent():
            limit = f"{settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields"
        case _:
            return None
    return f"The request is too large: the limit is {limit}."


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, exceptions.DisallowedHost):
        detail = "This server does not answer to that host name: add it to CORPUSHUB_HOSTS."
    elif isinstance(exception, MultiPartParserError):
        detail = f"The form data is malformed: {exception}"
    else:
        detail = size_refusal(exception) or "The request is malformed."
    return refusal(request, 400, detail)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 403, str(exception) or FORBIDDEN)


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    detail = "The form has expired, or cookies are off. Go back, reload the page and try again."
    return refusal(request, 403, detail)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 404, NOT_FOUND)


def crash(request: HttpRequest) -> HttpResponse:
    if disk_is_full(sys.exception()):
        return refusal(request, 507, DISK_FULL)
    if index_vanished(sys.exception()):
        return refusal(request, 503, INDEX_GONE)
    return refusal(request, 500, CRASH)
