"""Sends a file that never changes, whole or from where a download broke off."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from django.http import FileResponse, HttpRequest, JsonResponse
from django.http.response import HttpResponseBase

from language.text import clean

RANGE = re.compile(r"bytes=(\d{0,18})-(\d{0,18})", re.ASCII)
BLOCK = 2**18


def send_file(request: HttpRequest, path: Path, filename: str) -> HttpResponseBase:
    file = path.open("rb")
    status = os.fstat(file.fileno())
    size = status.st_size
    etag = f'"{size:x}-{status.st_mtime_ns:x}"'
    wanted = _range(request, size) if request.headers.get("If-Range", etag) == etag else None
    if wanted is not None and not wanted:
        file.close()
        detail = {"detail": f"The range lies outside the file's {size:,} bytes."}
        return JsonResponse(detail, status=416, headers={"Content-Range": f"bytes */{size}"})

    response = FileResponse(file, as_attachment=True, filename=clean(filename) or "download")
    response.block_size = BLOCK
    response["Accept-Ranges"] = "bytes"
    response["ETag"] = etag
    response["Cache-Control"] = "private, no-cache"
    if wanted:
        response.status_code = 206
        response.streaming_content = _read(file, wanted)
        response["Content-Length"] = len(wanted)
        response["Content-Range"] = f"bytes {wanted[0]}-{wanted[-1]}/{size}"
    return response


def _range(request: HttpRequest, size: int) -> range | None:
    """The bytes asked for. HTTP lets a server answer any other kind of range with the whole."""
    match = RANGE.fullmatch(request.headers.get("Range", ""))
    if not match or not any(match.groups()):
        return None
    first, last = match.groups()
    if not first:
        return range(max(0, size - int(last)), size)
    if last and int(last) < int(first):
        return None
    return range(int(first), min(size, int(last) + 1) if last else size)


def _read(file: BinaryIO, wanted: range) -> Iterator[bytes]:
    file.seek(wanted.start)
    for start in wanted[::BLOCK]:
        yield file.read(min(BLOCK, wanted.stop - start))
