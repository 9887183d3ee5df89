"""Checks that come before every view."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils.deprecation import MiddlewareMixin

from corpushub import errors
from corpushub.monitoring.health import report
from jobs.failures import index_vanished
from language.errors import BadInput

Handler = Callable[[HttpRequest], HttpResponseBase]
# Room for the other fields and the boundaries around a file of exactly the limit.
FORM_BYTES = 2**16


def health(get_response: Handler) -> Handler:
    """Answers /health ahead of the checks of host and TLS, which a probe cannot pass."""
    return lambda request: report() if request.path == "/health" else get_response(request)


def api_errors(get_response: Handler) -> Handler:
    """Gives the API's one plain-text error the shape of all the others."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if response.status_code == 405 and errors.for_api(request):
            allowed = response["Allow"]
            response = errors.refusal(request, 405, f"This route takes only {allowed}.")
            response["Allow"] = allowed
        return response

    return middleware


class Refusals:
    """Turns away what no view could use, before a large body is read."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        length = request.META.get("CONTENT_LENGTH") or ""
        if length.isdecimal() and int(length) > settings.LIMITS.upload_bytes + FORM_BYTES:
            refusal = settings.LIMITS.refusal("upload_bytes", "the upload is too large")
            return errors.refusal(request, 413, str(refusal))
        if not length and "Transfer-Encoding" in request.headers:
            # Django would read such a body as empty.
            return errors.refusal(request, 411, "The request needs a Content-Length header.")
        sent = [request.path, *_texts(request)]
        if any("\0" in text for text in sent):
            return errors.refusal(request, 400, "The request holds U+0000, which is not text.")
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return errors.refusal(request, 400, str(error)) if isinstance(error, BadInput) else None


class Rereading(MiddlewareMixin):
    """Reads again where the index was deleted under a request, and so builds it anew."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponseBase | None:
        match = request.resolver_match
        if not (match and request.method in ("GET", "HEAD") and index_vanished(error)):
            return None
        response: HttpResponseBase = match.func(request, *match.args, **match.kwargs)
        return response


def _texts(request: HttpRequest) -> list[str]:
    fields = list(request.GET.lists())
    if request.content_type == "application/x-www-form-urlencoded":
        fields += request.POST.lists()
    return [text for name, values in fields for text in (name, *values)]
