"""Putting a line's tags back into its translation."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from formats.output import escape
from workbench.engines.base import Output
from workbench.markup import words
from workbench.markup.aligning import Aligner, Pair
from workbench.markup.lines import Line
from workbench.markup.placing import place
from workbench.markup.scanning import Tag, decode
from workbench.markup.spacing import join
from workbench.markup.words import Span


@dataclass(frozen=True)
class Restorer:
    aligner: Aligner = field(default_factory=Aligner)
    # The language to detokenise the translations in, if they are Moses tokens.
    detokenise: str | None = None
    recase: bool = False
    # Turns the translation's own text into XML.
    escape: Callable[[str], str] = escape

    def restore(
        self,
        line: Line,
        output: Output,
        tokens: Sequence[Span] | None = None,
        glosses: Iterable[Pair] = (),
    ) -> str:
        """`tokens` are the source's tokens that the trace counts, if not what spaces part."""
        text, spans, escaping = output.text, words.by_spaces(output.text), self.escape
        if self.detokenise:
            text, spans = words.detokenise(text, self.detokenise)
            escaping = escape
        if self.recase:
            text, spans = _recased(text, spans, line.text)
        if not line.tags:
            return escaping(text)
        if output.phrases:
            tokens = words.by_spaces(line.text) if tokens is None else tokens
            gaps = place(line.tags, tokens, len(spans), output.phrases, traced=True)
        elif text == line.text and not self.detokenise:
            return line.xml.strip()
        else:
            spans, gaps = self._guess(line, text, glosses)
        return join(text, spans, gaps, escaping)

    def _guess(
        self, line: Line, text: str, glosses: Iterable[Pair]
    ) -> tuple[list[Span], list[list[Tag]]]:
        source, target = _cut_alike(line, words.by_words(line.text), text, words.by_words(text))
        own = [line.text[start:end] for start, end in source]
        links = self.aligner.links(own, [decode(text[start:end]) for start, end in target], glosses)
        return target, place(line.tags, source, len(target), links, traced=False)


def _recased(text: str, spans: list[Span], source: str) -> tuple[str, list[Span]]:
    cased = words.recase(text, source)
    if len(cased) == len(text):
        return cased, spans
    # A capital may be longer than its small letter, as SS is.
    moved = [0]
    for letter in text:
        same = cased.startswith(letter, moved[-1])
        moved.append(min(moved[-1] + (1 if same else len(letter.upper())), len(cased)))
    return cased, [(moved[start], moved[end]) for start, end in spans]


def _cut_alike(
    line: Line, source: list[Span], text: str, target: list[Span]
) -> tuple[list[Span], list[Span]]:
    """A word with tags inside it, as H₂O has, keeps them there if it comes through unchanged."""
    offsets = {tag.offset for tag in line.tags}
    unchanged: dict[str, list[int]] = {}
    for start, end in target:
        unchanged.setdefault(text[start:end], []).append(start)
    source_cuts, target_cuts = [], []
    for start, end in source:
        inner = [at - start for at in range(start + 1, end) if at in offsets]
        if inner and (copies := unchanged.get(line.text[start:end])):
            source_cuts += [start + at for at in inner]
            target_cuts += [copy + at for copy in copies for at in inner]
    return words.cut(source, source_cuts), words.cut(target, target_cuts)
