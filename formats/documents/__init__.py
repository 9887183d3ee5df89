"""Documents: text in one language, read into paragraphs and sentences."""

from collections.abc import Callable
from itertools import chain

from formats.documents import splitting
from formats.documents.converter import convert
from formats.documents.kinds import kind_of
from formats.documents.registry import STREAMED
from formats.documents.source import Passage, Source
from formats.model import Document, File
from formats.options import Options
from formats.report import Report
from language.text import clean

__all__ = ["kind_of", "read"]

_SAMPLE = 4000


def read(
    file: File, kind: str, lang_of: Callable[[str], str], options: Options, report: Report
) -> Document:
    """Read a file of a kind that `kind_of` gave. `lang_of` names the language of a text sample."""
    source = Source(file, options, report)
    passages = STREAMED[kind](source) if kind in STREAMED else convert(kind, source)
    head: list[Passage] = []
    size = 0
    for passage in passages:
        if head or splitting.has_text(passage.text):
            head.append(passage)
            if (size := size + len(passage.text) + 1) > _SAMPLE:
                break
    if not head:
        raise source.bad("the document is empty: it has no text")
    lang = lang_of(clean(" ".join(passage.text[:_SAMPLE] for passage in head)))
    return Document(file.name, kind, lang, splitting.sentences(chain(head, passages), lang, source))
