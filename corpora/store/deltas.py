"""Git's delta format (gitformat-pack), for two versions of a file that differ in some lines."""

from collections.abc import Iterator
from itertools import accumulate

LONGEST_COPY = 0xFFFF
LONGEST_INSERT = 0x7F
# A copy costs up to seven bytes.
SHORTEST_COPY = 8


def delta(base: bytes, target: bytes) -> bytes:
    lines = base.splitlines(keepends=True)
    starts = dict(zip(lines, accumulate(map(len, lines), initial=0), strict=False))
    encoded = [_size(len(base)), _size(len(target))]
    start = end = 0
    for line in target.splitlines(keepends=True):
        if base.startswith(line, end):
            end += len(line)
            continue
        encoded += _copy(start, end)
        if len(line) >= SHORTEST_COPY and line in starts:
            start = starts[line]
            end = start + len(line)
        else:
            encoded += _insert(line)
            start = end
    return b"".join([*encoded, *_copy(start, end)])


def _size(number: int) -> bytes:
    groups = [number >> shift & 0x7F for shift in range(0, max(number.bit_length(), 1), 7)]
    return bytes([*(group | 0x80 for group in groups[:-1]), groups[-1]])


def _copy(start: int, end: int) -> Iterator[bytes]:
    for offset in range(start, end, LONGEST_COPY):
        length = min(LONGEST_COPY, end - offset)
        # The first byte says that four bytes of offset and two of length follow.
        yield b"\xbf" + offset.to_bytes(4, "little") + length.to_bytes(2, "little")


def _insert(content: bytes) -> Iterator[bytes]:
    for offset in range(0, len(content), LONGEST_INSERT):
        piece = content[offset : offset + LONGEST_INSERT]
        yield bytes([len(piece)]) + piece
