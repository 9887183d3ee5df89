"""Whether this web server can reach what it depends on."""

import django_rq
from django.db import Error, connection
from django.http import JsonResponse
from redis import RedisError


def report() -> JsonResponse:
    parts = {"database": _database(), "queue": _queue()}
    return JsonResponse(parts, status=200 if all(parts.values()) else 503)


def _database() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return False
    return True


def _queue() -> bool:
    try:
        return bool(django_rq.get_connection("short").ping())
    except RedisError:
        return False
