"""Regions as a value of their first word, for formats that have only columns.

`2,type=mwe,lemma=text_view` is a region of two words. Several are joined with `+`.
"""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from formats.annotated.words import Region, is_name, regions_of
from formats.model import Annotation
from language.errors import BadInput
from language.text import clean

_SPECIAL = re.compile(r"[%|,=+ ]")


def protect(value: str) -> str:
    return _SPECIAL.sub(lambda sign: f"%{ord(sign[0]):02X}", value)


def restore(value: str) -> str:
    return clean(unquote(value)) if "%" in value else value


def pack(annotation: Annotation) -> dict[int, str]:
    """By the number of the first word."""
    packed: dict[int, list[str]] = {}
    for first, end, attributes in regions_of(annotation):
        described = (f"{name}={protect(value)}" for name, value in attributes.items())
        packed.setdefault(first, []).append(",".join([str(end - first), *described]))
    return {first: "+".join(regions) for first, regions in packed.items()}


def unpack(first: int, packed: str) -> Iterator[Region]:
    for region in packed.split("+"):
        length, *described = region.split(",")
        attributes = {n: restore(v) for n, _, v in (one.partition("=") for one in described)}
        if not (length.isdecimal() and len(length) < 9 and all(map(is_name, attributes))):
            raise BadInput(f"“{region[:60]}” is not a region, such as 2,type=mwe")
        yield Region(first, first + int(length), {"type": "region", **attributes})
