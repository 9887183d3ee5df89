"""Evidence from words: numbers, names, cognates, punctuation and the learned lexicon."""

from collections.abc import Sequence

import numpy as np

from alignment.engine.arrays import Flags, Floats, Ints, offsets
from alignment.engine.band import Band
from alignment.engine.lattice import Path
from alignment.engine.lexicon import Lexicon
from alignment.engine.placement import add_placement_odds
from alignment.engine.prediction import Lessons, Predictor, add_word_odds, views
from alignment.engine.texts import Texts
from alignment.engine.translations import (
    Matches,
    Table,
    affordable,
    excerpt,
    match_words,
    occurrences,
    tabulate,
)
from alignment.engine.words import Vocabulary, Words

# Links at least this certain teach the lexicon, until so many pairs of words have met: a
# sample is enough to find the way, and the full budget is for the last pass.
TRUSTED = 0.2
ROUGH_BUDGET = 500_000
FULL_BUDGET = 1_500_000
# How many words of text the word frequencies of a given lexicon count for.
BACKGROUND = 3000


class WordEvidence:
    def __init__(self, texts: Texts, lexicon: Lexicon | None = None) -> None:
        vocabulary = Vocabulary(lexicon.vocabulary if lexicon else None)
        self.words = [vocabulary.read(one.text for one in side.sentences) for side in texts.sides]
        self.size = size = len(vocabulary)
        tables = lexicon.tables if lexicon else (Table.empty(), Table.empty())
        self.given = [table.extended(size) for table in tables]
        counts = [
            np.bincount(words.ids, minlength=size)
            + table.seen * (BACKGROUND / max(table.seen.sum(), BACKGROUND))
            for words, table in zip(self.words, self.given, strict=True)
        ]
        self.predictors = [
            Predictor.of(self.given[k], counts[k], counts[1 - k], counts[1 - k].sum())
            for k in (0, 1)
        ]
        self.budget = ROUGH_BUDGET
        self.lessons = [Lessons.none(side.count) for side in texts.sides]

    def add_odds(self, scores: Floats, band: Band, edges: Sequence[Ints] = ()) -> None:
        """With `edges`, the band's sentences are the blocks between those positions."""
        words, lessons = [*self.words], [*self.lessons]
        for k, edge in enumerate(edges):
            words[k] = Words(words[k].ids, words[k].starts[edge])
            first, last = lessons[k].first[edge[:-1]], lessons[k].last[edge[1:] - 1]
            lessons[k] = lessons[k]._replace(first=first, last=last)
        add_word_odds(scores, views(band, len(scores), self.predictors, words, lessons))

    def add_placement(self, scores: Floats, band: Band, likely: Flags) -> None:
        both = views(band, len(scores), self.predictors, self.words, self.lessons)
        add_placement_odds(scores, both, likely)

    def learn(self, path: Path) -> None:
        first, last, weights = path.pairs()
        sizes = [w.starts[last[:, k]] - w.starts[first[:, k]] for k, w in enumerate(self.words)]
        chosen = affordable(sizes[0] * (weights > TRUSTED), sizes[1], self.budget)
        first, last, weights = first[chosen], last[chosen], weights[chosen]
        pairs = [excerpt(words, first[:, k], last[:, k]) for k, words in enumerate(self.words)]
        found = match_words(pairs[0], pairs[1], weights, self.size)
        for k, matches in enumerate((found, found.reversed())):
            seen = occurrences(pairs[k], weights, self.size)
            table, entries = tabulate(matches, seen, self.given[k])
            self.predictors[k] = self.predictors[k]._replace(table=table)
            places, amounts, starts = _by_pair(table, matches, entries, pairs[k], weights)
            sentences = np.arange(len(self.words[k].starts) - 1)
            before, begun = (np.searchsorted(at[:, k], sentences, "right") for at in (last, first))
            self.lessons[k] = Lessons(places, amounts, starts[before], starts[begun])


def _by_pair(
    table: Table, matches: Matches, entries: Ints, words: Words, weights: Floats
) -> tuple[Ints, Floats, Ints]:
    """The places and amounts of `Lessons`, pair by pair, and where those of each pair start."""
    kept = entries >= 0
    word_pair = np.repeat(np.arange(len(weights)), np.diff(words.starts))
    pair = np.concatenate([matches.pair[kept], word_pair])
    places = np.concatenate([entries[kept], len(table.words) + words.ids])
    amounts = np.concatenate([matches.weight[kept], weights[word_pair]])
    order = np.argsort(pair, kind="stable")
    return places[order], amounts[order], offsets(np.bincount(pair, minlength=len(weights)))
