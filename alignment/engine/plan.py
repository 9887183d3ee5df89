"""What is left to search in a pair of documents, once confirmed links and blank lines are out."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from alignment.engine.links import ScoredLink
from alignment.engine.texts import Part
from formats.model import Sentence
from language.errors import BadInput


class Plan:
    def __init__(
        self,
        source: Sequence[Sentence],
        target: Sequence[Sentence],
        confirmed: Iterable[ScoredLink] = (),
        keep_blanks: bool = False,
    ) -> None:
        self.sides = source, target
        self.parts: list[Part] = []
        # For each sentence of the parts, the positions in its document that it stands for.
        self._places: tuple[list[range], list[range]] = [], []
        self._keep_blanks = keep_blanks
        links = [ScoredLink(tuple(link[0]), tuple(link[1])) for link in confirmed]
        pairs = sorted(link for link in links if link.source and link.target)
        _check(links, pairs, self.sides)
        self._alone = [
            {position: link for link in links if not link[1 - k] for position in link[:2][k]}
            for k in (0, 1)
        ]
        i = j = 0
        for link in pairs:
            self._add_open(range(i, link.source[0]), range(j, link.target[0]))
            self._add_confirmed(link)
            i, j = link.source[-1] + 1, link.target[-1] + 1
        self._add_open(range(i, len(source)), range(j, len(target)))

    def links(self, found: Iterable[tuple[range, range, float]]) -> list[ScoredLink]:
        """Turn links between the parts' sentences into links that cover both documents."""
        links: list[ScoredLink] = []
        done = [0, 0]
        for *spans, certainty in found:
            covered: list[tuple[int, ...]] = [(), ()]
            for k, span in enumerate(spans):
                if span:
                    start, stop = self._places[k][span[0]].start, self._places[k][span[-1]].stop
                    links += self._unlinked(k, done[k], start)
                    covered[k], done[k] = tuple(range(start, stop)), stop
            links.append(ScoredLink(covered[0], covered[1], certainty))
        for k, side in enumerate(self.sides):
            links += self._unlinked(k, done[k], len(side))
        return links

    def _unlinked(self, k: int, start: int, stop: int) -> Iterator[ScoredLink]:
        for position in range(start, stop):
            alone = ScoredLink((), (position,)) if k else ScoredLink((position,), ())
            link = self._alone[k].get(position, alone)
            if position in link.source[:1] + link.target[:1]:
                yield link

    def _add_open(self, *spans: range) -> None:
        (source, source_walls), (target, target_walls) = map(self._open, (0, 1), spans)
        if source and target:
            self._places[0].extend(range(position, position + 1) for position in source)
            self._places[1].extend(range(position, position + 1) for position in target)
            walls = source_walls, target_walls
            self.parts.append(Part([*source.values()], [*target.values()], walls=walls))

    def _open(self, k: int, span: range) -> tuple[dict[int, Sentence], list[int]]:
        """The sentences to search by position, and where among them a null link is confirmed."""
        kept: dict[int, Sentence] = {}
        walls, after_blank = [], False
        for position in span:
            sentence = self.sides[k][position]
            blank = not sentence.text.strip()
            if position in self._alone[k]:
                walls.append(len(kept))
            elif self._keep_blanks or not blank:
                kept[position] = (
                    replace(sentence, starts_paragraph=True) if after_blank else sentence
                )
            after_blank = blank
        return kept, walls

    def _add_confirmed(self, link: ScoredLink) -> None:
        """Each side becomes one sentence, so that a link of any shape can teach the model."""
        sides = []
        for k, positions in enumerate((link.source, link.target)):
            self._places[k].append(range(positions[0], positions[-1] + 1))
            sides.append([joined([self.sides[k][position] for position in positions])])
        self.parts.append(Part(sides[0], sides[1], fixed=True))


def joined(sentences: Sequence[Sentence], separator: str = " ") -> Sentence:
    first, last = sentences[0], sentences[-1]
    meta = first.meta
    if meta and last.meta and "end" in last.meta:
        meta = {**meta, "end": last.meta["end"]}
    return Sentence(separator.join(one.text for one in sentences), first.starts_paragraph, meta)


def _check(
    links: Sequence[ScoredLink], pairs: Sequence[ScoredLink], sides: Sequence[Sequence[Sentence]]
) -> None:
    for k, side in enumerate(sides):
        taken: set[int] = set()
        for positions in (link[:2][k] for link in links):
            if any(not 0 <= position < len(side) for position in positions):
                raise BadInput("a confirmed link names a sentence that the document does not have")
            if any(second != first + 1 for first, second in pairwise(positions)):
                raise BadInput(
                    f"the confirmed link at sentence {positions[0] + 1} skips a sentence"
                )
            if twice := taken.intersection(positions):
                raise BadInput(f"sentence {min(twice) + 1} is in two confirmed links")
            taken.update(positions)
    for first, second in pairwise(pairs):
        if first.target > second.target:
            raise BadInput(f"two confirmed links cross at sentence {second.source[0] + 1}")
