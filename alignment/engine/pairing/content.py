"""Pairing by content. The aligner judges a few candidates for each document.

The clearest pairs are settled first. They teach a lexicon, with which the rest are tried again.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from alignment.engine.aligning import POOL, Sentences, align_many
from alignment.engine.arrays import Floats
from alignment.engine.lexicon import Lexicon
from alignment.engine.pairing.candidates import candidates
from alignment.engine.search import Search
from alignment.engine.texts import Part, Texts

CANDIDATES = 4
ROUNDS = 6
# Candidates are judged by this many sentences; the last round reads on, past any front matter.
OPENING = 40
LONG_OPENING = 2000
# The lexicon learns from about this many sentences.
LESSON = 5000
SETTLED = 0.95
PROPOSED = 0.4
# The aligner's odds count correlated evidence as independent; this tempers them.
TEMPERATURE = 3.0

Pair = tuple[int, int]


class ContentPairing:
    def __init__(
        self,
        sides: Sequence[Sequence[Sentences]],
        langs: Sequence[str],
        denied: Collection[Pair] = (),
        lexicon: Lexicon | None = None,
    ) -> None:
        self.sides = [[[s for s in one if s.text.strip()] for one in side] for side in sides]
        self.langs, self.denied, self.given = langs, denied, lexicon
        self.sizes = [np.array([_size(one) for one in side]).reshape(-1, 2) for side in self.sides]

    def pair(
        self, sources: Collection[int], targets: Collection[int], known: Sequence[Pair] = ()
    ) -> dict[Pair, float]:
        """Pairs among these documents, with their confidence. `known` pairs teach the lexicon."""
        free = [
            [position for position in sorted(positions) if self.sides[k][position]]
            for k, positions in enumerate((sources, targets))
        ]
        settled: dict[Pair, float] = {}
        teachers = [(i, j) for i, j in known if self.sides[0][i] and self.sides[1][j]]
        last = False
        for done in range(ROUNDS):
            if not all(free):
                break
            last = last or done == ROUNDS - 1
            odds = self._odds(free, [*settled, *teachers], LONG_OPENING if last else OPENING)
            found = _assign(odds, PROPOSED if last else SETTLED)
            settled |= found
            if last:
                break
            last = not found
            taken = [{pair[k] for pair in found} for k in (0, 1)]
            free = [[one for one in free[k] if one not in taken[k]] for k in (0, 1)]
        return settled

    def _odds(self, free: list[list[int]], teachers: list[Pair], opening: int) -> dict[Pair, float]:
        lexicon = self.given.facing(self.langs) if self.given else self._learn(teachers)
        if teachers:
            shift = np.median([self.sizes[1][j] - self.sizes[0][i] for i, j in teachers], axis=0)
        else:
            # Sentences keep their length where the sides differ in their documents' sizes.
            means = [np.exp(self.sizes[k][free[k]]).sum(axis=0) for k in (0, 1)]
            shift = np.log([means[1][0] / means[1][1] / means[0][0] * means[0][1], 1])
            if min(map(len, free)) >= 10:
                shift = np.median(self.sizes[1][free[1]], 0) - np.median(self.sizes[0][free[0]], 0)
        texts = [[" ".join(s.text for s in self.sides[k][one]) for one in free[k]] for k in (0, 1)]
        sizes = self.sizes[0][free[0]] + shift, self.sizes[1][free[1]]
        pairs = [(free[0][i], free[1][j]) for i, j in candidates(texts, sizes, lexicon, CANDIDATES)]
        pairs = [pair for pair in pairs if pair not in self.denied]
        ratio = float(np.exp(shift[0]))
        odds = (
            value
            for batch in _batches([self._opening(pair, opening) for pair in pairs])
            for value in Search(Texts(batch), lexicon).part_odds(ratio).tolist()
        )
        return dict(zip(pairs, odds, strict=True))

    def _opening(self, pair: Pair, size: int) -> Part:
        source, target = self.sides[0][pair[0]], self.sides[1][pair[1]]
        share = min(1, size / min(len(source), len(target)))
        ends = [min(round(share * len(side)), 3 * size) for side in (source, target)]
        return Part(source[: ends[0]], target[: ends[1]])

    def _learn(self, teachers: Sequence[Pair]) -> Lexicon | None:
        if not teachers:
            return None
        size = max(OPENING, LESSON // len(teachers))
        parts = next(_batches([self._opening(pair, size) for pair in teachers], LESSON))
        aligned = align_many(
            ((one.source, one.target) for one in parts), self.langs, method="default"
        )
        return Lexicon.learn(
            (
                (
                    " ".join(part.source[i].text for i in source),
                    " ".join(part.target[j].text for j in target),
                )
                for part, links in zip(parts, aligned, strict=True)
                for source, target, certainty in links
                if source and target and certainty > 0.5
            ),
            self.langs,
        )


def _size(sentences: Sentences) -> Floats:
    """The logs of the numbers of characters and sentences."""
    characters = sum(len(one.text) - one.text.count(" ") + 1 for one in sentences)
    return np.log([max(characters, 1), max(len(sentences), 1)])


def _batches(parts: Sequence[Part], limit: int = POOL) -> Iterator[list[Part]]:
    batch: list[Part] = []
    size = 0
    for part in parts:
        if size >= limit:
            yield batch
            batch, size = [], 0
        batch.append(part)
        size += len(part.source)
    if batch:
        yield batch


def _assign(odds: dict[Pair, float], least: float) -> dict[Pair, float]:
    """Take the best pairs first. Each competes with its free rivals and with having no partner."""
    rivals: list[dict[int, list[Pair]]] = [defaultdict(list), defaultdict(list)]
    for pair in odds:
        for k in (0, 1):
            rivals[k][pair[k]].append(pair)
    found: dict[Pair, float] = {}
    gone: set[Pair] = set()
    for pair in sorted(odds, key=lambda pair: -odds[pair]):
        if pair in gone:
            continue
        field = {*rivals[0][pair[0]], *rivals[1][pair[1]]} - gone
        margins = np.array([0, *(odds[one] for one in field)]) - odds[pair]
        confidence = float(np.exp(-np.logaddexp.reduce(margins / TEMPERATURE)))
        if confidence >= least:
            found[pair] = min(round(confidence, 2), 0.99)
            gone |= field
    return found
