"""Any item as units, for the formats that know only pairs or lines."""

from collections.abc import Iterator

from formats.annotated import words
from formats.model import Annotation, Bitext, Document, Memory, Sentence, Unit
from formats.report import Report


def units_of(item: Memory | Document | Bitext, report: Report) -> Iterator[Unit]:
    if isinstance(item, Memory):
        return iter(item.units)
    if isinstance(item, Document):
        return (_unit({item.lang: [sentence]}) for sentence in item.sentences)
    return _linked(item, report)


def _linked(bitext: Bitext, report: Report) -> Iterator[Unit]:
    source, target = bitext.source, bitext.target
    sources, targets = list(source.sentences), list(target.sentences)
    pairs = [link for link in bitext.links if link.source and link.target]
    for link in pairs:
        one = [sources[int(key) - 1] for key in link.source]
        other = [targets[int(key) - 1] for key in link.target]
        yield _unit({source.lang: one, target.lang: other})
    for document, sentences, linked in (
        (source, sources, {key for link in pairs for key in link.source}),
        (target, targets, {key for link in pairs for key in link.target}),
    ):
        if left := len(sentences) - len(linked):
            report.note("skipped", document.name, "a sentence without a translation", count=left)


def _unit(sides: dict[str, list[Sentence]]) -> Unit:
    texts = {lang: " ".join(sentence.text for sentence in side) for lang, side in sides.items()}
    annotations = {lang: found for lang, side in sides.items() if (found := _joined(side))}
    return Unit(texts, annotations=annotations or None)


def _joined(sentences: list[Sentence]) -> Annotation | None:
    annotated = [(one.text, one.annotation) for one in sentences if one.annotation]
    return words.join(annotated) if len(annotated) == len(sentences) else None
