"""A short cut through stretches of TMX that hold nothing but pairs of plain text.

Large memories are mostly written by programs and look like this throughout. The pattern accepts
only well-formed XML; a stretch with anything else in it goes to the XML parser instead.
"""

import re

from formats import rtf_remnants
from formats.model import Unit
from formats.segments import Segments
from language import codes

_SPACE = r"[ \t\r\n]*+"
_VARIANT = rf'<tuv xml:lang="([\w-]++)">{_SPACE}<seg>([^<]*+)</seg>{_SPACE}</tuv>{_SPACE}'
_UNIT = re.compile(rf'{_SPACE}<tu(?: tuid="([\w.:-]++)")?>{_SPACE}{_VARIANT}{_VARIANT}</tu>')
_OTHER_REFERENCE = re.compile("&(?!(?:amp|lt|gt|quot|apos);)")
_STEP = _UNIT.groups + 1


def plain_units(piece: bytes, segments: Segments) -> list[Unit] | None:
    """The units of a piece that starts and ends between units, or None if any needs more care."""
    try:
        text = piece.decode()
    except UnicodeError:
        return None
    if not _UNIT.match(text) or _OTHER_REFERENCE.search(text) or rtf_remnants.has_group(text):
        return None
    parts = _UNIT.split(text)
    gaps, ids, first_langs, firsts, second_langs, seconds = (
        parts[start::_STEP] for start in range(_STEP)
    )
    tags = {spelling: codes.parse(spelling) or "" for spelling in {*first_langs, *second_langs}}
    if any(gaps) or not all(tags.values()):
        return None
    texts = segments.clean_quietly([_unescape(t) if "&" in t else t for t in firsts + seconds])
    if texts is None or not all(texts):
        return None
    pairs = [
        {tags[first_lang]: first, tags[second_lang]: second}
        for first_lang, first, second_lang, second in zip(
            first_langs, texts, second_langs, texts[len(ids) :], strict=False
        )
    ]
    if min(map(len, pairs)) < 2:
        return None
    return list(map(Unit, pairs, [{"tuid": tuid} if tuid else None for tuid in ids]))


def _unescape(text: str) -> str:
    text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", '"')
    return text.replace("&apos;", "'").replace("&amp;", "&")
