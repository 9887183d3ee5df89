"""What must hold for every response, whatever the route."""

import io
import re
import zipfile
from urllib.parse import quote, unquote

from lxml import html

from tests.access.world import PRIVATE_NAME, SECRET

CSRF_TOKEN = re.compile(r"\b[A-Za-z0-9]{64}\b")


def text_of(response):
    """Headers and body, with a zip unpacked."""
    body = response.getvalue()
    if body.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(body)) as archive:
            body = b"".join(name.encode() + archive.read(name) for name in archive.namelist())
    # A streamed body can be read only once.
    response.seen = body.decode(errors="replace")
    headers = "".join(f"{name}: {value}\n" for name, value in sorted(response.items()))
    return f"{response.status_code}\n{headers}\n{response.seen}"


def assert_leaks_nothing(text, asked):
    for word in (SECRET, PRIVATE_NAME):
        found = re.search(f"(?is).{{0,80}}{word}.{{0,80}}", text) if word in text.lower() else None
        assert not found or word in asked, f"leaks: {found[0]}"


def anonymised(text, names):
    """Without what the request itself named, and without what differs each time."""
    for value in sorted(map(str, names), key=len, reverse=True):
        text = text.replace(value, "NAME").replace(quote(value, safe=""), "NAME")
    return re.sub(
        r"Content-Length: \d+|(?:(?<=/)|(?<=%2F)|(?<=%3D))\d+", "", CSRF_TOKEN.sub("TOKEN", text)
    )


def asks_to_sign_in(response):
    location = unquote(response.get("Location", ""))
    return response.status_code == 401 or location.startswith("/accounts/login/?next=")


def assert_text_stays_text(response):
    policy = response["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy
    assert response["X-Content-Type-Options"] == "nosniff"
    if disposition := response.get("Content-Disposition"):
        name = r'filename="([^"\\]|\\.)*"|filename\*=utf-8\'\'[\w%.~/-]+'
        assert re.fullmatch(f"attachment; ({name})", disposition), disposition
    elif response["Content-Type"].startswith("text/html") and response.seen.strip():
        _assert_inert(html.fromstring(response.seen))
    else:
        assert not re.search("xml|svg|javascript", response["Content-Type"])


def _assert_inert(page):
    for element in page.iter("*"):
        faults = [
            name
            for name, value in element.items()
            if name.startswith(("on", "hx-on"))
            or name in ("style", "data-injected")
            or (name in ("href", "src", "action") and value.strip().startswith("javascript:"))
        ]
        runs = element.tag == "script" and "json" not in element.get("type", "")
        assert not faults, html.tostring(element)[:300]
        assert not runs or element.get("src", "").startswith("/static/"), element.text
