"""Position-independent error rate (Tillmann and others 1997): word errors, whatever the order."""

from collections import Counter
from collections.abc import Sequence


def statistics(hypothesis: Sequence[str], references: Sequence[Sequence[str]]) -> list[float]:
    """The fewest errors against any reference, and the references' mean length, as in TER."""
    bag = Counter(hypothesis)
    errors = min(
        max(len(hypothesis), len(words)) - (bag & Counter(words)).total() for words in references
    )
    return [errors, sum(map(len, references)) / len(references)]


def score(totals: Sequence[float]) -> float:
    errors, length = totals
    return 100 * errors / length if length else 100.0 * bool(errors)
