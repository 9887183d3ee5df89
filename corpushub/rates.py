"""Limits on how often one person, or one address, may ask. The queue's server does the counting."""

import time

import django_rq
from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.urls import reverse
from redis import RedisError

from accounts import tokens
from accounts.throttle import client_address
from accounts.viewer import viewer_of
from corpushub import errors
from corpushub.middleware import Handler


def limit(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.method == "POST" and request.path in map(reverse, ("signup", "password_reset")):
            what = "sign-ups and password resets an hour"
            refusal = _over(request, "MAX_ENTRIES_AN_HOUR", 3600, what, by_address=True)
        else:
            refusal = _over(request, "MAX_REQUESTS_A_MINUTE", 60, "requests a minute")
        return refusal or get_response(request)

    return middleware


def _over(
    request: HttpRequest, setting: str, seconds: int, what: str, *, by_address: bool = False
) -> HttpResponseBase | None:
    if not (most := getattr(settings, setting)):
        return None
    user = None if by_address else tokens.bearer(request) or viewer_of(request).user
    window, elapsed = divmod(int(time.time()), seconds)
    key = f"corpushub:{setting}:{window}:{user.pk if user else client_address(request)}"
    try:
        with django_rq.get_connection("short").pipeline() as pipeline:
            pipeline.incr(key)
            pipeline.expire(key, seconds)
            count, _ = pipeline.execute()
    except RedisError:
        # People can still read while the queue is away.
        return None
    if count <= most:
        return None
    wait = seconds - elapsed
    detail = f"The limit is {most:,} {what} (CORPUSHUB_{setting}). Try again in {wait:,} seconds."
    response = errors.refusal(request, 429, detail)
    response["Retry-After"] = wait
    return response
