"""Anyone's XML with `<s id="…">` sentences, and `<w>` words inside them if it is annotated."""

import re
from collections.abc import Iterable, Iterator

from formats import xml
from formats.model import Annotation, File, Sentence, Span
from formats.options import Options
from formats.report import Report
from formats.segments import Segments
from language.text import clean


def read(file: File, options: Options, report: Report) -> dict[str, Sentence]:
    """The sentences by id, in order. Some may have no text."""
    segments = Segments(file.name, options, report)
    sentences: dict[str, Sentence] = {}
    paragraph = None
    for element in xml.Stream(file, ("s",), options, report):
        line = element.sourceline
        if (key := element.get("id")) in sentences:
            raise segments.error(f"two sentences have the id “{key}”", line)
        above = next(element.iterancestors("{*}p", "{*}P"), None)
        starts, paragraph = above is not None and above is not paragraph, above
        meta = attributes(element, but="id")
        words = list(element.iter("{*}w"))
        text = segments.clean(_text(element, words), line)
        annotation = _annotation(element, words, text) if len(element) else None
        sentences[key or f" {len(sentences)}"] = Sentence(text, starts, meta or None, annotation)
    return sentences


def attributes(element: xml.Element, but: str) -> dict[str, str]:
    return {key: clean(value) for key, value in element.items() if key != but and key[0] != "{"}


def _text(sentence: xml.Element, words: list[xml.Element]) -> str:
    text = "".join(sentence.itertext())
    # Some tools put nothing between words; scripts that use no spaces are left as they are.
    if len(words) > 3 and not re.search(r"\s|[\u0e00-\u109f\u1780-\u17ff\u3000-\u9fff]", text):
        return " ".join(word.text or "" for word in words)
    return text


def _annotation(sentence: xml.Element, words: list[xml.Element], text: str) -> Annotation | None:
    tokens = ((clean(word.text or ""), attributes(word, but="id")) for word in words)
    spans = list(_placed(tokens, text))
    if len(spans) < len(words):
        return None
    places = dict(zip(words, spans, strict=True))
    regions = []
    for element in sentence.iterdescendants():
        name = xml.local(element.tag)
        if name == "region" and (span := re.fullmatch(r"(\d+) (\d+)", element.get("span", ""))):
            start, end = (min(int(place[:9]), len(text)) for place in span.groups())
            regions.append(Span(start, end, {"type": name, **attributes(element, but="span")}))
        elif name != "w" and (inside := [places[word] for word in element.iter("{*}w")]):
            described = attributes(element, but="id")
            described.pop("span", None)
            label = {"label": described["type"]} if "type" in described else {}
            described = {**label, **described, "type": name}
            regions.append(Span(inside[0].start, inside[-1].end, described))
    return Annotation(spans, regions) if spans or regions else None


def _placed(tokens: Iterable[tuple[str, dict[str, str]]], text: str) -> Iterator[Span]:
    end = 0
    for token, described in tokens:
        # The second word of a contraction has a form, but no text of its own.
        if not (token or "form" in described) or (start := text.find(token, end)) < 0:
            return
        end = start + len(token)
        yield Span(start, end, described)


def annotate(plain: Sentence, tokenised: Sentence) -> None:
    """Give a sentence the words of its tokenised twin, if they can all be found in it."""
    if not (annotation := tokenised.annotation):
        return
    words = annotation.words
    tokens = ((tokenised.text[start:end], dict(described)) for start, end, described in words)
    spans = list(_placed(tokens, plain.text))
    if len(spans) == len(words):
        starts = {old.start: new.start for old, new in zip(words, spans, strict=True)}
        ends = {old.end: new.end for old, new in zip(words, spans, strict=True)}
        regions = [
            Span(starts[start], ends[end], described)
            for start, end, described in annotation.regions
            if start in starts and end in ends
        ]
        plain.annotation = Annotation(spans, regions)
