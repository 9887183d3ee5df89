"""What every API route shares: who is asking, how JSON is read and how errors are told."""

import json
import math
import re
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.datastructures import MultiValueDict
from ninja import NinjaAPI, Swagger
from ninja.errors import HttpError, ValidationError
from ninja.parser import Parser

from accounts.api import TokenAuth
from corpushub import errors
from language.errors import BadInput

DESCRIPTION = """\
Send `Authorization: Bearer TOKEN`; public data can be read without. Make a token in your settings.

An error is a 4xx with `{"detail": "the cause"}`. Lists take `offset` and `limit` and give
`{"count", "items"}`.
"""
# No database stores these.
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def build_api() -> NinjaAPI:
    api = NinjaAPI(
        title="Corpushub API",
        version="1",
        description=DESCRIPTION,
        urls_namespace="api",
        auth=TokenAuth(),
        parser=StorableParser(),
        docs=Swagger(settings={"validatorUrl": None}),
    )
    for kind in (BadInput, Http404, HttpError, PermissionDenied, ValidationError):
        api.add_exception_handler(kind, _refuse)
    return api


class StorableParser(Parser):
    def parse_body(self, request: HttpRequest) -> dict[str, Any]:
        body = super().parse_body(request)
        _check(body, "the body")
        return body

    def parse_querydict(
        self, data: "MultiValueDict[str, Any]", list_fields: list[str], request: HttpRequest
    ) -> dict[str, Any]:
        fields = super().parse_querydict(data, list_fields, request)
        _check(fields, "the form")
        return fields


def _check(value: object, field: str) -> None:
    if isinstance(value, str) and (found := UNSTORABLE.search(value)):
        raise BadInput(f"{field} holds U+{ord(found[0]):04X}, which is not text")
    if isinstance(value, float) and not math.isfinite(value):
        raise BadInput(f"{field} is not a finite number")
    if isinstance(value, list):
        for item in value:
            _check(item, field)
    elif isinstance(value, dict):
        for key, item in value.items():
            _check(key, field)
            _check(item, key)


def _refuse(request: HttpRequest, error: Any) -> HttpResponse:
    status, detail = _explain(error)
    response = JsonResponse({"detail": detail}, status=status)
    if status == 401:
        response["WWW-Authenticate"] = "Bearer"
    return response


def _explain(error: Exception) -> tuple[int, str]:
    match error:
        case ValidationError():
            return 422, "; ".join(map(_problem, error.errors[:20]))
        case HttpError(__cause__=BadInput() as cause):
            return 400, str(cause)
        case HttpError(__cause__=json.JSONDecodeError() | UnicodeDecodeError() as cause):
            return 400, f"the body is not valid JSON: {cause}"
        case HttpError(__cause__=RecursionError()):
            return 400, "the body is nested too deeply"
        case HttpError(__cause__=Exception() as cause) if error.status_code == 400:
            return 400, errors.size_refusal(cause) or str(error)
        case HttpError():
            return error.status_code, str(error)
        case Http404():
            # Always the same words: what is hidden must look like what is not there.
            return 404, errors.NOT_FOUND
        case PermissionDenied():
            return 403, str(error) or errors.FORBIDDEN
    return 400, str(error)


def _problem(error: dict[str, Any]) -> str:
    source, *path = error.get("loc") or ["request"]
    # The first step into a body is the name of the view's argument, which callers never see.
    if source == "body":
        path = path[1:]
    field = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    message = str(error.get("msg", "not valid")).removeprefix("Value error, ")
    return f"{field.lstrip('.') or source}: {message}"
