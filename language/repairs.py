"""Repairs of common damage to text. Each one leaves sound text as it is."""

import html
import re
from collections.abc import Callable
from dataclasses import dataclass
from html.entities import html5

from language.text import clean

_ENTITY = r"&(?:#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6}|[A-Za-z][A-Za-z0-9]{1,31});"
# Soft hyphens, zero-width no-break spaces, and direction overrides. Joiners, direction marks and
# the zero-width space are left alone: Persian, Hindi, Hebrew and Khmer are spelled with them.
_INVISIBLE = "[\u00ad\u202a-\u202e\u2060-\u2064\u206a-\u206f\ufeff\ufff9-\ufffc]"
_QUOTES = "[‘’‚‛“”„‟«»‹›]"
# French sets a space inside its guillemets, which goes with them.
_SPACED_GUILLEMETS = re.compile("«[ \u00a0\u202f]([^«»]*?)[ \u00a0\u202f]»(?!\\w)")
_STRAIGHT = str.maketrans(dict.fromkeys("‘’‚‛‹›", "'") | dict.fromkeys("“”„‟«»", '"'))


@dataclass(frozen=True)
class Repair:
    change: Callable[[str], str]
    # Text without a match needs no repair. The syntax is valid in both Python and Polars.
    hint: str

    def __call__(self, text: str) -> str:
        """A repair never empties a sentence, and never lets a line break into it."""
        return clean(self.change(text)) or text


def _decode_again(text: str) -> str:
    # ftfy takes a tenth of a second to load, and few recipes use it.
    import ftfy

    return ftfy.fix_encoding(text)


def _unescape(text: str) -> str:
    def character(found: re.Match[str]) -> str:
        # `html.unescape` alone would also read the `&not` in `&notes;`.
        known = found[0][1] == "#" or found[0][1:] in html5
        return html.unescape(found[0]) if known else found[0]

    # Text that went through several tools is escaped several times: `&amp;amp;`.
    for _ in range(3):
        text = re.sub(_ENTITY, character, text)
    return text


def _straighten(text: str) -> str:
    return _SPACED_GUILLEMETS.sub(r'"\1"', text).translate(_STRAIGHT)


REPAIRS = {
    "mojibake": Repair(_decode_again, r"[^\x00-\x7f]{2}|[ÂÃ] "),
    "entities": Repair(_unescape, _ENTITY),
    "controls": Repair(lambda text: re.sub(_INVISIBLE, "", text), _INVISIBLE),
    "quotes": Repair(_straighten, _QUOTES),
}
