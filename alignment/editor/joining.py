"""When a document in one language may become another's translation, and what it keeps then."""

from collections.abc import Sequence
from dataclasses import replace

from alignment.editor.attaching import attached
from corpora.store.parts import Part
from formats.model import Link
from formats.xces import Text
from language import codes
from language.errors import BadInput


def check(source: Sequence[Part], target: Sequence[Part]) -> None:
    if not source or not target:
        raise BadInput("one of the two documents is no longer in the corpus")
    lang, one, other = target[0].pivot, source[0].header, target[0].header
    if any(len(part.texts) > 1 for part in target):
        raise BadInput("this has a translation already", other.get("title"))
    if any(lang in part.texts for part in source):
        raise BadInput(f"this has {codes.name(lang)} text already", one.get("title"))
    if one.get("licence") != other.get("licence"):
        licences = f"{one.get('licence')} and {other.get('licence')}"
        raise BadInput(f"a document has one licence, and these two have {licences}")


def joined(source: Sequence[Part], target: Part, text: Text, links: list[Link]) -> list[Part]:
    """The parts of `source` with the whole `text` of the document that `target` begins."""
    header = dict(source[0].header)
    header["title"] = f"{header.get('title')} + {target.header.get('title')}"
    # A pair's origin is that of its translation.
    origin = target.header.get("origin", "unknown")
    if origin not in ("unknown", header.get("origin")):
        if any(part.links for part in source):
            stated = {
                key: {"origin": origin, **text.attributes.get(key, {})} for key in text.sentences
            }
            text = replace(text, attributes=dict(stated))
        else:
            header["origin"] = origin
    return [replace(part, header=header) for part in attached(source, target.pivot, text, links)]
