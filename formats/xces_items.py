"""From the files of an XCES bundle to bitexts, memories and documents."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from formats import xces_sentences
from formats.model import Bitext, Document, File, Link, Memory, Sentence, Unit
from formats.narrowing import narrow
from formats.options import Options
from formats.report import Report
from formats.xces_links import LinkGroup
from language.errors import BadInput


class Side(NamedTuple):
    file: File
    lang: str
    # 0 for a link's `fromDoc` and 1 for its `toDoc`.
    place: int
    tokenised: File | None = None


class Part(NamedTuple):
    """`sides` are those asked for, the source first."""

    group: LinkGroup
    sides: Sequence[Side]


def linked(parts: Sequence[Part], options: Options, report: Report) -> Memory | Document | Bitext:
    first = parts[0].sides[0]
    if len(parts[0].sides) == 1:
        return document(list(dict.fromkeys(part.sides[0] for part in parts)), options, report)
    # A document in parts is a long one: as a stream of units it takes no more memory than a part.
    if len(parts) > 1 and all(part.group.one_to_one for part in parts):
        memory = Memory(first.file.name, "xces", first.lang, _units(parts, options, report))
        return narrow(memory, (), report)
    return _bitext(parts, options, report)


def document(sides: Sequence[Side], options: Options, report: Report) -> Document:
    found = (sentence for side in sides for sentence in _read(side, options, report).values())
    return Document(sides[0].file.name, "xces", sides[0].lang, (s for s in found if s.text))


def _read(side: Side, options: Options, report: Report) -> dict[str, Sentence]:
    quiet = Report(report.findings, stretch=(0, 0))
    sentences = xces_sentences.read(side.file, options, quiet)
    if side.tokenised:
        for key, twin in xces_sentences.read(side.tokenised, options, quiet).items():
            if key in sentences:
                xces_sentences.annotate(sentences[key], twin)
    if empty := sum(not sentence.text for sentence in sentences.values()):
        report.note("skipped", side.file.name, "a sentence without text", count=empty)
    return sentences


def _links(part: Part, texts: Sequence[dict[str, Sentence]]) -> Iterator[Link]:
    """Checked, turned the way that was asked for, and without the sentences that have no text."""
    for line, link in part.group.links():
        ends = []
        for side, sentences in zip(part.sides, texts, strict=True):
            keys = link.target if side.place else link.source
            if missing := [key for key in keys if key not in sentences]:
                cause = f"a link names the sentence “{missing[0]}”, which {side.file.name} lacks"
                raise BadInput(cause, part.group.file.name, line)
            ends.append(tuple(key for key in keys if sentences[key].text))
        if any(ends):
            yield Link(ends[0], ends[1], link.attributes)


def _bitext(parts: Sequence[Part], options: Options, report: Report) -> Bitext:
    sentences: list[list[Sentence]] = [[], []]
    loaded: dict[Side, dict[str, Sentence]] = {}
    numbers: dict[Side, dict[str, str]] = {}
    links = []
    for part in parts:
        for side, whole in zip(part.sides, sentences, strict=True):
            if side not in loaded:
                loaded[side] = _read(side, options, report)
                kept = {key: sentence for key, sentence in loaded[side].items() if sentence.text}
                numbers[side] = {key: str(at) for at, key in enumerate(kept, len(whole) + 1)}
                whole.extend(kept.values())
        source, target = (numbers[side].__getitem__ for side in part.sides)
        for link in _links(part, [loaded[side] for side in part.sides]):
            ends = tuple(map(source, link.source)), tuple(map(target, link.target))
            links.append(Link(*ends, link.attributes))
    one, other = (
        Document(side.file.name, "xces", side.lang, whole)
        for side, whole in zip(parts[0].sides, sentences, strict=True)
    )
    return Bitext(one, other, links)


def _units(parts: Sequence[Part], options: Options, report: Report) -> Iterator[Unit]:
    for done, part in enumerate(parts):
        report.advance(done, len(parts))
        source, target = part.sides
        texts = [_read(side, options, report) for side in part.sides]
        unlinked = [{key for key, sentence in text.items() if sentence.text} for text in texts]
        for link in _links(part, texts):
            if not link.source or not link.target:
                continue
            unlinked[0].discard(link.source[0])
            unlinked[1].discard(link.target[0])
            pair = {source.lang: texts[0][link.source[0]], target.lang: texts[1][link.target[0]]}
            yield Unit(
                {lang: sentence.text for lang, sentence in pair.items()},
                variants={lang: s.meta for lang, s in pair.items() if s.meta} or None,
                annotations={lang: s.annotation for lang, s in pair.items() if s.annotation}
                or None,
            )
        for side, keys in zip(part.sides, unlinked, strict=True):
            if keys:
                report.note("skipped", side.file.name, "a sentence without a link", count=len(keys))
