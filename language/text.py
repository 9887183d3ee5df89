"""The one form in which text is stored, compared and exported."""

import re
import unicodedata

_BREAKS = re.compile("[ \t\n\v\f\r\x85\u2028\u2029]+")
# Controls other than line breaks, and what XML cannot hold: lone surrogates, U+FFFE and U+FFFF.
CONTROLS = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    """Return `text` as one trimmed NFC line without control characters.

    No-break and other special spaces inside the text stay.
    """
    if not text.isprintable() or "  " in text:
        text = _BREAKS.sub(" ", CONTROLS.sub("", text))
    return unicodedata.normalize("NFC", text).strip()
