"""JSON Lines: an object a line, keyed by language, at the top or under `translation`."""

import json
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import BinaryIO

from formats import columns, decoding
from formats.columns import Row
from formats.model import File, Memory, Unit
from formats.options import Options
from formats.output import write_lines
from formats.report import Report
from formats.segments import Segments
from language import codes
from language.errors import BadInput


def recognises(head: str) -> bool:
    first = head.lstrip().partition("\n")[0].partition("\r")[0]
    try:
        return isinstance(json.loads(first), dict)
    except (ValueError, RecursionError):
        return first.startswith('{"') and len(first) > 2**13


def read(file: File, options: Options, report: Report) -> Memory:
    return Memory(file.name, "jsonl", "", _units(file, Segments(file.name, options, report)))


def _units(file: File, segments: Segments) -> Iterator[Unit]:
    size = file.path.stat().st_size
    with decoding.open_text(file, segments.options, segments.report) as stream:
        for number, line in enumerate(segments.lines(stream), 1):
            if not number % 4096:
                segments.report.advance(stream.buffer.tell(), size)
            if line.isspace():
                continue
            try:
                record = _record(line)
                found = _texts(record, segments.options)
            except BadInput as error:
                raise segments.error(error.cause, number) from None
            texts = {lang: t for lang, raw in found.items() if (t := segments.clean(raw, number))}
            if segments.keeps(texts, number):
                name = None if "id" in texts else record.get("id")
                named = isinstance(name, str | int)
                yield Unit(texts, {"tuid": segments.clean(str(name), number)} if named else None)


_decode = json.JSONDecoder(strict=False).decode
_encode = json.JSONEncoder(ensure_ascii=False).encode


def _record(line: str) -> dict[str, object]:
    if line.lstrip().startswith("["):
        raise BadInput("this is a JSON list; save it as JSON Lines, with one object a line")
    try:
        record = _decode(line)
    except (ValueError, RecursionError) as error:
        raise BadInput(f"this line is not JSON ({getattr(error, 'msg', error)})") from None
    if not isinstance(record, dict):
        raise BadInput('each line must be an object, as in {"en": "Yes", "de": "Ja"}')
    return record


def _texts(record: dict[str, object], options: Options) -> dict[str, str]:
    nested = record.get("translation")
    if isinstance(nested, dict) and not options.columns and all(map(codes.parse, nested)):
        found = {codes.normalise(key): value for key, value in nested.items()}
    else:
        record = nested if isinstance(nested, dict) else record
        values = list(record.values())
        found = {lang: values[at] for lang, at in _places(tuple(record), options).items()}
    for lang, value in found.items():
        if isinstance(value, dict | list):
            raise BadInput(f"the value for {lang} is not a text")
    return {lang: str(value) for lang, value in found.items() if value is not None}


@lru_cache(maxsize=256)
def _places(keys: tuple[str, ...], options: Options) -> dict[str, int]:
    if places := columns.named(Row(1, keys), [], options):
        return places
    cause = f"no key names a language ({', '.join(keys)[:200]})"
    raise BadInput(f"{cause}; choose the keys that hold the text as columns")


def write(units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO) -> None:
    """As the translation data sets of Hugging Face have it."""
    keys = [(lang, f"{_encode(lang)}: ") for lang in langs]
    records = (", ".join([key + _encode(u.texts.get(lang)) for lang, key in keys]) for u in units)
    write_lines((f'{{"translation": {{{record}}}}}' for record in records), stream)
