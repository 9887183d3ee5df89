"""Small repositories for the tests of the store and the index."""

from corpora.store import cutting, parts
from corpora.store.layout import PartKey
from corpora.store.repository import Author
from formats.model import Bitext, Document, Link, Memory, Sentence, Unit

AUTHOR = Author("ana", "ana@example.org")
HEADER = {"title": "sample", "origin": "human", "date": "2024-05-06"}


def memory(*units, source="en"):
    return Memory("sample", "tmx", source, [u if isinstance(u, Unit) else Unit(u) for u in units])


def numbered(count, start=0):
    return memory(*({"en": f"one {n}", "de": f"eins {n}"} for n in range(start, start + count)))


def bitext(source, target, links, langs=("en", "de")):
    """Links are written as in a link file: `1 2;1`."""
    documents = [
        Document("sample", "text", lang, [Sentence(text) for text in texts])
        for lang, texts in zip(langs, (source, target), strict=True)
    ]
    return Bitext(*documents, [link(written) for written in links])


def link(written, **attributes):
    return Link(*(tuple(side.split()) for side in written.split(";")), attributes or None)


def only_part(item):
    (part,) = cutting.cut(item, PartKey(1, 1, "sample"), HEADER)
    return part


def commit(repository, *items, upload=1):
    with repository.batch() as batch:
        for position, item in enumerate(items, 1):
            for part in cutting.cut(item, PartKey(upload, position, "sample"), HEADER):
                parts.write_part(batch, part)
        parts.update_link_lists(repository, repository.head(), batch)
        return repository.commit(batch, AUTHOR, "Add a sample")
