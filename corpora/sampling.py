"""What a corpus's page shows of its text, at a cost that does not grow with the corpus."""

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from corpora.index.counts import Counts
from corpora.index.paging import Row, Rows
from corpora.index.snapshot import Table
from language import codes

SHOWN = 8
MEASURED = 2000
# Each file that is read costs the same, however few of its rows are wanted.
FILES = 8
BINS = 12
MOST_LINK_TYPES = 7


@dataclass
class Sample:
    rows: list[Row]
    # Whether those are all there are.
    whole: bool


def draw(tables: Sequence[Table], seed: str) -> Sample:
    """Random rows in random order, from files that are chosen with a chance by their size."""
    chance, everything = random.Random(seed), Rows(tables)
    if len(tables) > FILES:
        chosen = Counter(chance.choices(range(len(tables)), [t.rows for t in tables], k=FILES))
        spans = {range(*everything.starts[at : at + 2]): times for at, times in chosen.items()}
        places = [
            place
            for span, times in spans.items()
            for place in chance.sample(span, min(len(span), times * MEASURED // FILES))
        ]
    else:
        places = chance.sample(range(len(everything)), min(len(everything), MEASURED))
    rows = everything.take(sorted(places))
    chance.shuffle(rows)
    return Sample(rows, len(rows) == len(everything))


def lengths(rows: Sequence[Row], sides: Sequence[str]) -> list[tuple[object, ...]]:
    """Bars of characters, which suit Chinese and Thai too: a label, and a count for each side."""
    measured = [[len(row[side]) for row in rows] for side in sides]
    ordered = sorted(length for side in measured for length in side)
    if not ordered:
        return []
    # The longest few share the last bar, so that they do not squeeze the others into the first.
    usual = ordered[(len(ordered) - 1) * 97 // 100]
    width = next((w for w in (2, 5, 10, 20, 25, 50, 100, 200) if w * BINS >= usual), 500)
    last = min(BINS, (ordered[-1] - 1) // width)
    counts = [Counter(min((length - 1) // width, last) for length in side) for side in measured]
    labels = [f"{low + 1}–{high}" for low, high in pairwise(range(0, (last + 2) * width, width))]
    if ordered[-1] > (last + 1) * width:
        labels[-1] = f"{last * width + 1}+"
    return [(label, *(side[at] for side in counts)) for at, label in enumerate(labels)]


def link_types(counts: Counts, langs: Sequence[str]) -> list[tuple[str, int]]:
    """How many sentences the stored links between `langs` join on each side, commonest first."""
    found: Counter[str] = Counter()
    for name, count in counts.link_types.items():
        pair, _, kind = name.partition(" ")
        for step in (1, -1):
            tags = pair.split("/")[::step]
            if len(langs) == 2 and all(map(codes.matches, langs, tags)):
                found[":".join(kind.split("-")[::step])] += count
                break
    common = found.most_common(MOST_LINK_TYPES)
    rest = found.total() - sum(count for _, count in common)
    return [*common, ("other", rest)] if rest else common
