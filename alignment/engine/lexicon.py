"""A lexicon learned from existing pairs: evidence for the aligner, and a score for other pairs."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from alignment.engine.arrays import Floats
from alignment.engine.band import Band
from alignment.engine.lattice import NULLS
from alignment.engine.prediction import Predictor, add_word_odds, views
from alignment.engine.translations import (
    Matches,
    Table,
    affordable,
    excerpt,
    match_words,
    occurrences,
    tabulate,
)
from alignment.engine.words import Vocabulary
from language.codes import primary
from language.errors import BadInput

# Learning reads a sample of this many pairs, in which at most BUDGET pairs of words meet.
SAMPLE = 50_000
BUDGET = 4_000_000
# Few of the words that the lexicon has never seen are names or numbers, which stay as they are.
_COPIED = 0.15
# How sharply the score turns from 0 to 1 with the log odds a word.
_STEEPNESS = 5


@dataclass(frozen=True)
class Lexicon:
    """`tables` translate the stems of each of `langs` into those of the other."""

    langs: tuple[str, str]
    vocabulary: Vocabulary
    tables: tuple[Table, Table]

    @classmethod
    def learn(cls, pairs: Iterable[tuple[str, str]], langs: Sequence[str]) -> Self:
        """Time and memory are bounded, and the same pairs always give the same lexicon."""
        sample, vocabulary = _sample(pairs), Vocabulary()
        sides = [vocabulary.read(pair[k] for pair in sample) for k in (0, 1)]
        chosen = affordable(np.diff(sides[0].starts), np.diff(sides[1].starts), BUDGET)
        source, target = (excerpt(words, chosen, chosen + 1) for words in sides)
        weights, size = np.ones(len(chosen)), len(vocabulary)
        matches = _repeated(match_words(source, target, weights, size), size)
        forward, _ = tabulate(matches, occurrences(source, weights, size))
        backward, _ = tabulate(matches.reversed(), occurrences(target, weights, size))
        return cls((langs[0], langs[1]), vocabulary, (forward, backward))

    def facing(self, langs: Sequence[str]) -> "Lexicon":
        """This lexicon from the first of `langs` to the second."""
        wanted, own = [*map(primary, langs)], [*map(primary, self.langs)]
        if wanted == own and tuple(langs) != self.langs[::-1]:
            return self
        if wanted == own[::-1]:
            return Lexicon(self.langs[::-1], self.vocabulary, self.tables[::-1])
        raise BadInput(f"the lexicon is for {' and '.join(self.langs)}, not {' and '.join(langs)}")

    def score(self, sources: Sequence[str], targets: Sequence[str]) -> Floats:
        """How well each pair's sides translate each other, from 0 to 1; 0.5 is chance.

        A pair's score does not depend on the rest of its batch.
        """
        if len(sources) != len(targets):
            raise ValueError("every source text needs a target text")
        vocabulary = Vocabulary(self.vocabulary)
        words = [vocabulary.read(sources), vocabulary.read(targets)]
        tables = [table.extended(len(vocabulary)) for table in self.tables]
        counts = [table.seen + 1 for table in tables]
        predictors = [
            Predictor.of(tables[k], counts[k], counts[1 - k], tables[1 - k].seen.sum())
            for k in (0, 1)
        ]
        for predictor in predictors:
            predictor.itself[counts[0] + counts[1] == 2] = _COPIED
        diagonal = np.arange(len(sources) + 1)
        scores = np.zeros((NULLS + 1, len(diagonal)), np.float32)
        add_word_odds(scores, views(Band(diagonal, diagonal), len(scores), predictors, words))
        sizes = [np.diff(side.starts) for side in words]
        odds = scores[NULLS, 1:] / np.maximum((sizes[0] + sizes[1]) / 2, 1)
        return np.where(sizes[0] * sizes[1] > 0, 1 / (1 + np.exp(-_STEEPNESS * odds)), 0)


def _sample(pairs: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """An even sample in one reading. Copies of a pair would vouch for each other, so they go."""
    chance = random.Random(0)
    sample: list[tuple[str, str]] = []
    for count, (source, target) in enumerate(pairs, 1):
        if count <= SAMPLE:
            sample.append((source, target))
        elif (place := int(chance.random() * count)) < SAMPLE:
            sample[place] = source, target
    return list(dict.fromkeys(sample))


def _repeated(matches: Matches, size: int) -> Matches:
    """Keep what at least two pairs say, or a wrong pair would score well by its own lesson."""
    _, first, entry = np.unique(
        matches.source * size + matches.target, return_index=True, return_inverse=True
    )
    kept = np.isin(entry, entry[matches.pair != matches.pair[first][entry]])
    return Matches(
        matches.pair[kept], matches.source[kept], matches.target[kept], matches.weight[kept]
    )
