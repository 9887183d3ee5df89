"""NIST (Doddington 2002): matching n-grams count for more the rarer they are in the references."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import exp, log, log2

ORDERS = 5
# A translation two thirds as long as its reference loses half of its score.
_BETA = log(0.5) / log(1.5) ** 2

Words = Sequence[str]
Gram = tuple[str, ...]


def _grams(words: Words, order: int) -> Counter[Gram]:
    return Counter(zip(*(words[skip:] for skip in range(order)), strict=False))


class Nist:
    def __init__(self, references: Iterable[Words]) -> None:
        self._counts: Counter[Gram] = Counter()
        for words in references:
            self._counts[()] += len(words)
            for order in range(1, ORDERS + 1):
                self._counts.update(_grams(words, order))

    def statistics(self, hypothesis: Words, references: Sequence[Words]) -> list[float]:
        """Both lengths, then for each order the information matched and the n-grams offered.

        Each order is matched against the reference that suits it best, as NLTK does.
        """
        row = [float(len(hypothesis)), 0.0]
        for order in range(1, ORDERS + 1):
            offered = _grams(hypothesis, order)
            matched, length = max(
                (self._information(offered & _grams(words, order)), len(words))
                for words in references
            )
            row[1] += length / ORDERS
            row += [matched, offered.total()]
        return row

    def _information(self, grams: Counter[Gram]) -> float:
        counts = self._counts
        return sum(log2(counts[gram[:-1]] / counts[gram]) * times for gram, times in grams.items())


def score(totals: Sequence[float]) -> float:
    length, reference_length, *orders = totals
    if not length or not reference_length:
        return 0.0
    pairs = zip(orders[::2], orders[1::2], strict=True)
    brevity = exp(_BETA * log(min(length / reference_length, 1)) ** 2)
    return brevity * sum(matched / offered for matched, offered in pairs if offered)
