"""The few documents that are worth aligning with each one, by their words and their length."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from alignment.engine.arrays import Floats, Ints, ranges, totals
from alignment.engine.lexicon import Lexicon
from alignment.engine.translations import Table
from alignment.engine.words import Vocabulary, Words

# A word in more documents than this costs much to look up and tells little.
_COMMON = 300
# How a misfit in size weighs against a standard deviation of shared words.
SIZE_WEIGHT = 1.5


class _Bags(NamedTuple):
    """Each word of each document once, with its weight, in the order of the documents."""

    document: Ints
    word: Ints
    weight: Floats


def candidates(
    texts: Sequence[Sequence[str]], sizes: Sequence[Floats], lexicon: Lexicon | None, count: int
) -> list[tuple[int, int]]:
    """For every document of both sides, its `count` likeliest partners.

    `sizes` has for each side a row a document, of logs that are about equal in a translation.
    """
    vocabulary = Vocabulary(lexicon.vocabulary if lexicon else None)
    words = [vocabulary.read(side) for side in texts]
    tables = lexicon.tables if lexicon else (Table.empty(), Table.empty())
    found: set[tuple[int, int]] = set()
    for k in (0, 1):
        size, others = len(vocabulary), len(texts[1 - k])
        asked = _translated(_bags(words[k], size), tables[k].extended(size))
        held = _bags(words[1 - k], size)
        spread = np.bincount(held.word, minlength=size)
        rarity = np.log((others + 1) / (spread + 0.5)) * (spread <= _COMMON)
        weights = held.weight * rarity[held.word]
        weights /= np.sqrt(totals(held.document, weights**2, others) + 1e-9)[held.document]
        by_word = np.argsort(held.word, kind="stable")
        word_starts = np.cumsum(spread) - spread
        edges = np.searchsorted(asked.document, np.arange(len(texts[k]) + 1))
        for document in range(len(texts[k])):
            own = slice(edges[document], edges[document + 1])
            word = asked.word[own]
            hits = spread[word] * (rarity[word] > 0)
            at = by_word[ranges(word_starts[word], hits)]
            products = np.repeat(asked.weight[own] * rarity[word], hits) * weights[at]
            shared = totals(held.document[at], products, others)
            misfit = np.log1p(((sizes[1 - k] - sizes[k][document]) / 0.15) ** 2).mean(axis=1)
            score = (shared - shared.mean()) / (shared.std() + 1e-9) - SIZE_WEIGHT * misfit
            for other in np.argsort(-score, kind="stable")[:count].tolist():
                found.add((other, document) if k else (document, other))
    return sorted(found)


def _bags(words: Words, size: int) -> _Bags:
    document = np.repeat(np.arange(len(words.starts) - 1), np.diff(words.starts))
    keys, counts = np.unique(document * size + words.ids, return_counts=True)
    return _Bags(keys // max(size, 1), keys % max(size, 1), 1 + np.log(counts))


def _translated(bags: _Bags, table: Table) -> _Bags:
    """Each word as itself, and as its translations by their probability."""
    sizes = np.diff(table.starts)[bags.word]
    entries = ranges(table.starts[bags.word], sizes)
    share = bags.weight / (table.seen[bags.word] + 1)
    document = np.concatenate([bags.document, np.repeat(bags.document, sizes)])
    word = np.concatenate([bags.word, table.words[entries]])
    weight = np.concatenate([share, np.repeat(share, sizes) * table.counts[entries]])
    order = np.argsort(document, kind="stable")
    return _Bags(document[order], word[order], weight[order])
