"""Times each request. The sums go to the queue's server, where all web processes meet."""

import logging
import threading
import time
from collections import defaultdict
from contextlib import suppress

import django_rq
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from redis import RedisError

from corpushub.middleware import Handler

events = logging.getLogger("events")

KEY = "corpushub:requests"
BOUNDS = (0.025, 0.1, 0.25, 1.0, 5.0, float("inf"))
FLUSH_SECONDS = 5.0

_lock = threading.Lock()
_sums: dict[str, float] = defaultdict(float)


def measure(get_response: Handler) -> Handler:
    flushed = time.monotonic()

    def middleware(request: HttpRequest) -> HttpResponseBase:
        nonlocal flushed
        start = time.monotonic()
        response = get_response(request)
        seconds = time.monotonic() - start
        _count(response.status_code, seconds)
        # The route, not the path: that of a share link or a password reset is a secret.
        route = request.resolver_match.route if request.resolver_match else None
        fields = {"method": request.method, "route": route, "status": response.status_code}
        events.info("request", extra={"fields": fields | {"seconds": round(seconds, 4)}})
        if start - flushed > FLUSH_SECONDS:
            flushed = start
            with suppress(RedisError):
                flush()
        return response

    return middleware


def _count(status: int, seconds: float) -> None:
    with _lock:
        _sums[f"status {status}"] += 1
        _sums["seconds"] += seconds
        for bound in BOUNDS:
            _sums[f"within {bound}"] += seconds <= bound


def flush() -> dict[str, float]:
    """Hand in this process's sums, and return those of all."""
    with _lock:
        sums = dict(_sums)
        _sums.clear()
    with django_rq.get_connection("short").pipeline() as pipeline:
        for name, value in sums.items():
            pipeline.hincrbyfloat(KEY, name, value)
        pipeline.hgetall(KEY)
        totals = pipeline.execute()[-1]
    return {name.decode(): float(value) for name, value in totals.items()}
