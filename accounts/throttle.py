"""Tells django-axes whose attempts to count."""

import ipaddress
from typing import Any

from django.conf import settings
from django.http import HttpRequest


def username(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """In lower case, or each spelling of a name would get its own attempts."""
    return str((credentials or request.POST).get("username") or "").strip().lower()[:150]


def client_address(request: HttpRequest) -> str | None:
    address = request.META.get("REMOTE_ADDR", "")
    if settings.BEHIND_TLS:
        # The proxy appends the address that it saw; a client can forge those before it.
        address = request.headers.get("X-Forwarded-For", address).rpartition(",")[2].strip()
    try:
        return str(ipaddress.ip_address(address))
    except ValueError:
        return None
