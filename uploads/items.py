"""From an upload's files to the documents that a corpus keeps."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from formats import reading
from formats.model import Bitext, Document, File, Memory, Unit
from formats.options import Options
from formats.report import Report
from formats.unpacking import tolerating
from language import labels
from language.errors import BadInput

Item = Memory | Document | Bitext
Value = TypeVar("Value")


def of_files(
    files: Sequence[File], options: Options, relabelling: Mapping[str, str], report: Report
) -> Iterator[Item]:
    """Aligned files as they come, then the documents, paired and aligned if they can be."""
    heap: list[Document] = []
    aligned = False
    for item in reading.read(files, options, report):
        with tolerating(options, report):
            if not isinstance(item, Document) or len(options.langs) == 1:
                aligned = True
                yield _relabelled(item, relabelling)
            elif options.langs or labels.in_path(item.name):
                lang = relabelling.get(item.lang, item.lang)
                heap.append(replace(item, lang=lang, sentences=list(item.sentences)))
            else:
                cause = "this is a document, which does not state its language; name the languages"
                raise BadInput(cause, item.name)
    if len(heap) == 1 and options.langs and not aligned:
        cause = "a document takes one language; add its translation, or name only its language"
        raise BadInput(cause, heap[0].name)
    yield from _aligned(heap, options.langs, report)


def _aligned(heap: Sequence[Document], asked: Sequence[str], report: Report) -> Iterator[Item]:
    """A document without a partner is kept on its own."""
    langs = list(dict.fromkeys([*asked, *(document.lang for document in heap)]))
    paired: set[str] = set()
    if len({document.lang for document in heap}) > 1:
        from alignment.engine.heap import align_heap

        for bitext in align_heap(heap, langs[:2], report):
            paired |= {bitext.source.name, bitext.target.name}
            yield bitext
    yield from (document for document in heap if document.name not in paired)


def _relabelled(item: Item, true: Mapping[str, str]) -> Item:
    if not true:
        return item
    if isinstance(item, Document):
        return replace(item, lang=true.get(item.lang, item.lang))
    if isinstance(item, Bitext):
        sides = _renamed({item.source.lang: item.source, item.target.lang: item.target}, true)
        source, target = (replace(document, lang=lang) for lang, document in sides.items())
        return replace(item, source=source, target=target)
    units = (
        Unit(
            _renamed(unit.texts, true),
            unit.meta,
            unit.variants and _renamed(unit.variants, true),
            unit.annotations and _renamed(unit.annotations, true),
        )
        for unit in item.units
    )
    # After a swap the source language is the same, and now has the text that is really in it.
    source_lang = item.source_lang
    if source_lang not in true.values():
        source_lang = true.get(source_lang, source_lang)
    return replace(item, source_lang=source_lang, units=units)


def _renamed(by_lang: Mapping[str, Value], true: Mapping[str, str]) -> dict[str, Value]:
    renamed = {true.get(lang, lang): value for lang, value in by_lang.items()}
    if len(renamed) < len(by_lang):
        raise BadInput("the corrected labels give two texts of a unit the same language")
    return renamed
