"""gettext MO, the compiled catalog."""

import mmap
import struct
from collections.abc import Iterator
from itertools import islice

from formats import decoding, gettext
from formats.gettext import Entry
from formats.model import File, Memory
from formats.options import Options
from formats.report import Report
from formats.segments import Segments
from language import encodings

BYTE_ORDERS = {b"\xde\x12\x04\x95": "<", b"\x95\x04\x12\xde": ">"}


def read(file: File, options: Options, report: Report) -> Memory:
    segments = Segments(file.name, options, report)
    return gettext.memory("mo", _entries(file, segments), segments)


def _entries(file: File, segments: Segments) -> Iterator[Entry]:
    first = [target for _, target in islice(_strings(file, segments), 2000)]
    charset = gettext.CHARSET.search(first[0].decode("latin-1")) if first else None
    encoding = _encoding(b"\n".join(first).replace(b"\0", b"\n"), charset and charset[1], segments)
    for number, (source, target) in enumerate(_strings(file, segments), 1):
        try:
            context, _, sources = source.decode(encoding).rpartition("\x04")
            targets = target.decode(encoding)
        except UnicodeError:
            raise segments.error(
                f"entry {number} is not in {encoding}; name the encoding"
            ) from None
        yield Entry(sources.split("\0")[:2], targets.split("\0"), context)


def _encoding(sample: bytes, declared: str | None, segments: Segments) -> str:
    if segments.options.encoding:
        return encodings.lookup(segments.options.encoding)
    return decoding.encoding_of_sample(
        sample, segments.name, segments.report, segments.options.langs, declared
    )


def _strings(file: File, segments: Segments) -> Iterator[tuple[bytes, bytes]]:
    damaged = segments.error("the catalog is truncated or damaged")
    with file.path.open("rb") as raw, mmap.mmap(raw.fileno(), 0, access=mmap.ACCESS_READ) as data:
        order = BYTE_ORDERS[data[:4]]
        # Entries may point at the same bytes, which must not multiply a small file.
        allowed = 16 * len(data)

        def string(table: int, number: int) -> bytes:
            nonlocal allowed
            length, start = struct.unpack_from(f"{order}2I", data, table + 8 * number)
            allowed -= length
            if start + length > len(data) or allowed < 0:
                raise damaged
            if length > 8 * segments.options.limits.segment_bytes:
                raise segments.too_long(None)
            return data[start : start + length]

        try:
            revision, count, sources, targets = struct.unpack_from(f"{order}4I", data, 4)
            if revision & 0xFFFF and (special := struct.unpack_from(f"{order}I", data, 36)[0]):
                what = f"{special:,} entries whose format depends on the system are not read"
                segments.note("warning", what)
            for number in range(count):
                yield string(sources, number), string(targets, number)
        except struct.error:
            raise damaged from None
