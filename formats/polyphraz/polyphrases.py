"""What the three formats share: a sentence with any number of proposals in each language."""

import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from tempfile import SpooledTemporaryFile
from typing import BinaryIO, NamedTuple

from formats import inline, xml
from formats.model import Memory, Unit
from formats.output import escape, quote
from formats.segments import Segments
from language import labels
from language.text import clean


class Proposal(NamedTuple):
    """`author` and `version` are not in the DTDs, and are written only where they are given."""

    text: str
    id: str = ""
    author: str = ""
    version: str = ""


@dataclass(slots=True)
class Polyphrase:
    """The source language is first, and so is the best proposal in each language."""

    id: str
    proposals: dict[str, list[Proposal]]
    context: str = ""
    line: int | None = field(default=None, compare=False)


def language_of(element: xml.Element, segments: Segments) -> str | None:
    spelling = element.get(xml.LANG) or element.get("lang") or ""
    if not (lang := labels.declared(spelling)):
        what = f"the unknown language “{spelling[:20]}”" if spelling else "no language"
        segments.note("skipped", f"a <{xml.local(element.tag)}> with {what}", element.sourceline)
    return lang


def children(element: xml.Element, name: str, segments: Segments) -> Iterator[xml.Element]:
    for child in element:
        if (found := xml.local(child.tag)) == name:
            yield child
        else:
            segments.note("skipped", f"<{found}> where a <{name}> belongs", child.sourceline)


def proposals_in(element: xml.Element, segments: Segments) -> list[Proposal]:
    """Text counts wherever it stands: the paper's own examples leave out levels of its DTDs."""
    inner = [child for child in element if xml.local(child.tag) in ("segment", "proposal")]
    if inner:
        return [proposal for child in inner for proposal in proposals_in(child, segments)]
    if not (text := segments.clean(inline.text_of(element, segments), element.sourceline)):
        return []
    name = element.get("proposal-id") or element.get("segment-id") or ""
    return [
        Proposal(text, *map(clean, [name, *(element.get(k, "") for k in ("author", "version"))]))
    ]


def as_memory(kind: str, polyphrases: Iterable[Polyphrase], segments: Segments) -> Memory:
    def units() -> Iterator[Unit]:
        for one in polyphrases:
            texts = {lang: found[0].text for lang, found in one.proposals.items() if found}
            if not segments.keeps(texts, one.line):
                continue
            if others := sum(map(len, one.proposals.values())) - len(texts):
                segments.note("skipped", "a further proposal in one language", one.line, others)
            meta = {key: value for key, value in (("tuid", one.id), ("note", one.context)) if value}
            yield Unit(texts, meta or None)

    return Memory(segments.name, kind, "", units())


def of_units(units: Iterable[Unit], langs: Sequence[str]) -> Iterator[Polyphrase]:
    """They are numbered afresh, since the ids of several files may clash."""
    for number, unit in enumerate(units, 1):
        proposals = {lang: [Proposal(unit.texts[lang])] for lang in langs if lang in unit.texts}
        yield Polyphrase(str(number), proposals, (unit.meta or {}).get("note", ""))


def element(name: str, attributes: Mapping[str, str], content: str) -> str:
    listed = "".join(f" {key}={quote(clean(value))}" for key, value in attributes.items())
    return f"<{name}{listed}>{content}</{name}>"


def proposal_element(name: str, proposal: Proposal, attributes: Mapping[str, str]) -> str:
    known = {"author": proposal.author, "version": proposal.version}
    extra = {key: value for key, value in known.items() if value}
    return element(name, {**attributes, **extra}, escape(clean(proposal.text)))


def write_document(
    records: Iterable[tuple[Polyphrase, str]], counted: str, name: str, stream: BinaryIO
) -> None:
    """`records` are polyphrases with their XML. The header counts them, so they wait in a spool."""
    langs: set[str] = set()
    count = 0
    with SpooledTemporaryFile(2**22) as body:
        for polyphrase, written in records:
            body.write(f"{written}\n".encode())
            langs.update(polyphrase.proposals)
            count += 1
        about = {"document-name": name, "coding-set": "UTF-8"}
        about |= {"number-of-languages": str(len(langs)), f"number-of-{counted}": str(count)}
        head = f"<document>\n{element('information', about, '')}\n"
        stream.write(f'<?xml version="1.0" encoding="UTF-8"?>\n{head}'.encode())
        body.seek(0)
        shutil.copyfileobj(body, stream)
    stream.write(b"</document>\n")
