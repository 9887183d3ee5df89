"""Resumable uploads: tus 1.0.0, with its extensions for creation and termination."""

import base64
from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, UnreadablePostError
from django.urls import reverse
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_http_methods

from accounts import tokens
from accounts.models import User
from accounts.viewer import viewer_of
from language.errors import BadInput
from uploads import quota, transfers
from uploads.transfers import Transfer, WrongOffset

VERSION = "1.0.0"
View = Callable[..., HttpResponse]


def speaks_tus(view: View) -> View:
    """Programs send a token. The upload form sends its session, with the CSRF check."""

    def answer(request: HttpRequest, user: User | None, **named: Any) -> HttpResponse:
        if request.method == "OPTIONS":
            offered = {"Tus-Extension": "creation,termination"}
            return _empty(204, offered | {"Tus-Max-Size": str(settings.LIMITS.upload_bytes)})
        if user is None:
            return _refusal(401, "This needs a token: send `Authorization: Bearer TOKEN`.")
        if request.headers.get("Tus-Resumable", VERSION) != VERSION:
            return _refusal(412, f"This server speaks tus {VERSION}.")
        return view(request, user, **named)

    @csrf_exempt
    @wraps(view)
    def checked(request: HttpRequest, **named: Any) -> HttpResponse:
        session = None if "Authorization" in request.headers else viewer_of(request).user
        user = session or tokens.bearer(request)
        response = (csrf_protect(answer) if session else answer)(request, user, **named)
        response["Tus-Resumable"] = response["Tus-Version"] = VERSION
        return response

    return checked


@require_http_methods(["OPTIONS", "POST"])
@speaks_tus
def create(request: HttpRequest, user: User) -> HttpResponse:
    length = _number(request, "Upload-Length")
    try:
        quota.check(user, length, reserved=sum(other.length for other in transfers.of(user)))
    except BadInput as error:
        return _refusal(413, str(error))
    transfer = Transfer.create(user, _file_name(request), length)
    return _empty(201, {"Location": reverse("transfer", args=[transfer.id])})


@require_http_methods(["HEAD", "PATCH", "DELETE"])
@speaks_tus
def one(request: HttpRequest, user: User, id: UUID) -> HttpResponse:
    if (transfer := Transfer.find(user, str(id))) is None:
        raise Http404
    if request.method == "DELETE":
        transfer.delete()
        return _empty(204, {})
    if request.method == "PATCH" and (refusal := _receive(request, transfer)):
        return refusal
    state = {"Upload-Offset": str(transfer.offset), "Upload-Length": str(transfer.length)}
    return _empty(200 if request.method == "HEAD" else 204, state | {"Cache-Control": "no-store"})


def _receive(request: HttpRequest, transfer: Transfer) -> HttpResponse | None:
    if request.content_type != "application/offset+octet-stream":
        return _refusal(415, "Send a piece as application/offset+octet-stream.")
    offset = _number(request, "Upload-Offset")
    if offset + int(request.META.get("CONTENT_LENGTH") or 0) > transfer.length:
        return _refusal(413, f"The piece ends past the file's {transfer.length:,} bytes.")
    try:
        transfer.append(offset, request.read)
    except WrongOffset:
        return _refusal(
            409, f"The file goes on at byte {transfer.offset}, once no piece is under way."
        )
    except UnreadablePostError:
        return _refusal(400, "The connection dropped. Ask for the offset, and go on from there.")
    return None


def _number(request: HttpRequest, header: str) -> int:
    value = request.headers.get(header, "")
    if not (value.isascii() and value.isdecimal() and len(value) < 19):
        raise BadInput(f"the header {header} must be a number of bytes")
    return int(value)


def _file_name(request: HttpRequest) -> str:
    entries = (entry.strip() for entry in request.headers.get("Upload-Metadata", "").split(","))
    metadata = {key: value for key, _, value in (entry.partition(" ") for entry in entries)}
    try:
        return base64.b64decode(metadata.get("filename", ""), validate=True).decode() or "file"
    except ValueError:
        raise BadInput("the filename in Upload-Metadata must be UTF-8 in Base64") from None


def _empty(status: int, headers: dict[str, str]) -> HttpResponse:
    return HttpResponse(status=status, headers=headers)


def _refusal(status: int, detail: str) -> HttpResponse:
    return JsonResponse({"detail": detail}, status=status)
