"""Which words translate which, learned from pairs of texts.

This is IBM model 1 in both directions at once, with a preference for the diagonal. Two words are
counted as far as both directions agree on them, which keeps a small sample's counts sharp.
"""

from typing import NamedTuple

import numpy as np

from alignment.engine.arrays import Floats, Ints, distinct, offsets, ranges, totals
from alignment.engine.words import Words

ROUNDS = 4
# How sharply words prefer the diagonal, and how often they have no partner.
DIAGONAL = 4.0
NULL = 0.1
# A table keeps the translations that have at least this share of a word's sightings.
RAREST = 0.01
# Pairs with more words than this, source times target, cost much and teach little.
LARGEST_PAIR = 20_000


class Matches(NamedTuple):
    """In pair number `pair`, `weight` of a `source` word is translated by a `target` word."""

    pair: Ints
    source: Ints
    target: Ints
    weight: Floats

    def reversed(self) -> "Matches":
        return Matches(self.pair, self.target, self.source, self.weight)


class Table(NamedTuple):
    """Word `w` is seen `seen[w]` times; its translations lie at `starts[w] : starts[w + 1]`."""

    starts: Ints
    words: Ints
    counts: Floats
    seen: Floats

    @classmethod
    def empty(cls) -> "Table":
        return cls(np.zeros(1, np.int64), np.zeros(0, np.int64), np.zeros(0), np.zeros(0))

    def extended(self, size: int) -> "Table":
        """The same table for a vocabulary that has grown to `size`."""
        more = (0, size - len(self.seen))
        return self._replace(starts=np.pad(self.starts, more, "edge"), seen=np.pad(self.seen, more))


def tabulate(matches: Matches, seen: Floats, onto: Table | None = None) -> tuple[Table, Ints]:
    """Sum the matches. Also return the entry that each went to, or -1 if that is too rare."""
    size = len(seen)
    onto = onto or Table.empty().extended(size)
    seen = seen + onto.seen
    old = np.repeat(np.arange(size), np.diff(onto.starts)) * size + onto.words
    new = matches.source * size + matches.target
    keys, entry = distinct(np.concatenate([new, old]))
    counts = totals(entry, np.concatenate([matches.weight, onto.counts]), len(keys))
    source, target = np.divmod(keys, max(size, 1))
    kept = counts > RAREST * seen[source]
    starts = offsets(np.bincount(source[kept], minlength=size))
    table = Table(starts, target[kept], counts[kept], seen)
    return table, np.where(kept, np.cumsum(kept) - 1, -1)[entry[: len(new)]]


def affordable(source_sizes: Ints, target_sizes: Ints, budget: int) -> Ints:
    """An even sample of the pairs, in which at most about `budget` pairs of words meet."""
    cost = source_sizes * target_sizes
    usable = np.flatnonzero((cost > 0) & (cost <= LARGEST_PAIR))
    count = int(len(usable) * min(1, budget / max(cost[usable].sum(), 1)))
    return usable[np.arange(count) * len(usable) // max(count, 1)]


def excerpt(words: Words, first: Ints, last: Ints) -> Words:
    """The texts from each `first` up to its `last`, each such span as one text."""
    sizes = words.starts[last] - words.starts[first]
    return Words(words.ids[ranges(words.starts[first], sizes)], offsets(sizes))


def occurrences(words: Words, weights: Floats, size: int) -> Floats:
    return totals(words.ids, np.repeat(weights, np.diff(words.starts)), size)


def match_words(source: Words, target: Words, weights: Floats, size: int) -> Matches:
    """Align the words of pairs of texts, each of which is trusted as far as its weight says."""
    (s_pair, s_place), (t_pair, t_place) = _places(source), _places(target)
    widths = np.diff(target.starts)[s_pair]
    s = np.repeat(np.arange(len(s_pair)), widths)
    t = ranges(target.starts[s_pair], widths)
    near = np.exp(-DIAGONAL * np.abs(s_place[s] - t_place[t])) * (1 + DIAGONAL / 2)
    keys, entry = distinct(source.ids[s] * size + target.ids[t])
    s_word, t_word = np.divmod(keys, max(size, 1))
    s_seen, t_seen = occurrences(source, weights, size), occurrences(target, weights, size)
    # What a word's chance of having no partner weighs against its possible partners.
    s_null = NULL * np.diff(target.starts)[s_pair] * s_seen[source.ids] / max(s_seen.sum(), 1)
    t_null = NULL * np.diff(source.starts)[t_pair] * t_seen[target.ids] / max(t_seen.sum(), 1)
    trust = weights[s_pair][s]
    share = near / np.sqrt(widths[s] * np.diff(source.starts)[t_pair][t])
    for _ in range(ROUNDS):
        counts = totals(entry, share * trust, len(keys)) + (s_word == t_word)
        forward = (counts / (s_seen[s_word] + 1))[entry] * near
        backward = (counts / (t_seen[t_word] + 1))[entry] * near
        forward /= (totals(t, forward, len(t_pair)) + t_null + 1e-12)[t]
        backward /= (totals(s, backward, len(s_pair)) + s_null + 1e-12)[s]
        share = forward * backward
        alive = np.flatnonzero(share > 0.01)
        s, t, entry = s[alive], t[alive], entry[alive]
        near, trust, share = near[alive], trust[alive], share[alive]
    return Matches(s_pair[s], source.ids[s], target.ids[t], share * trust)


def _places(words: Words) -> tuple[Ints, Floats]:
    """For each word, the text that it is in and how far through that text, from 0 to 1."""
    sizes = np.diff(words.starts)
    text = np.repeat(np.arange(len(sizes)), sizes)
    return text, (np.arange(len(text)) - words.starts[text] + 0.5) / sizes[text]
