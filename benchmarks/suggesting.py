"""A fuzzy match in a million pairs, beside a RapidFuzz scan of all their sources in memory."""

import random
import time
from collections.abc import Callable, Sequence
from itertools import islice
from pathlib import Path

from rapidfuzz import fuzz, process

from benchmarks.harness import Bench
from corpora.index.snapshot import Snapshot
from corpora.store import cutting, parts
from corpora.store.layout import PartKey
from corpora.store.repository import Author, Repository
from formats.model import Memory, Unit
from language.text import clean
from workbench.matching import stocks
from workbench.matching.search import search

PAIRS = 1_000_000
# Of each kind of query.
QUERIES = 100
LEAST = 75


def run(bench: Bench) -> None:
    stem = bench.corpus(PAIRS)
    sources, targets = (_lines(stem.with_suffix(suffix)) for suffix in (".en", ".de"))
    # The last sentences stay out of the memory: they are the new text that a translator meets.
    unseen, sources = sources[-QUERIES:], sources[:-QUERIES]
    snapshot = _stored(bench.scratch, sources, targets)
    memory = list(map(stocks.of_table, snapshot.tables(["en", "de"])))
    start = time.perf_counter()
    search(memory, "Open the file.", 1, LEAST)
    bench.figure("The first search, which builds the index", time.perf_counter() - start, "s")
    bench.figure("The index", sum(Path(one.path).stat().st_size for one in memory) / 1e6, "MB")

    def ours(text: str) -> float:
        return max((hit.score for hit in search(memory, text, 5, LEAST)), default=0)

    def scan(text: str) -> float:
        found = process.extractOne(text, sources, scorer=fuzz.ratio, score_cutoff=LEAST)
        return found[1] if found else 0

    chance = random.Random(2)
    queries = {
        "new sentences": unseen,
        "words changed": [_reworded(t, sources, chance) for t in chance.sample(sources, QUERIES)],
        "letters changed": [_mistyped(text, chance) for text in chance.sample(sources, QUERIES)],
    }
    scanning = searching = found = matched = 0.0
    for kind, texts in queries.items():
        (best, slow), (scores, quick) = _timed(scan, texts), _timed(ours, texts)
        hits = [score >= top for score, top in zip(scores, best, strict=True) if top]
        bench.figure(f"Best match found, {kind} ({len(hits)})", 100 * sum(hits) / len(hits), "%")
        scanning, searching = scanning + slow, searching + quick
        found, matched = found + sum(hits), matched + len(hits)
    bench.figure("A scan", 1000 * scanning / QUERIES / len(queries), "ms")
    bench.figure("A search", 1000 * searching / QUERIES / len(queries), "ms")
    bench.target("Faster than the scan", scanning / searching, at_least=10)
    bench.target("The scan's best match is found", 100 * found / matched, "%", at_least=98)


def _lines(path: Path) -> list[str]:
    with path.open(encoding="utf-8") as file:
        return list(map(clean, islice(file, PAIRS)))


def _stored(folder: Path, sources: Sequence[str], targets: Sequence[str]) -> Snapshot:
    units = (Unit({"en": en, "de": de}) for en, de in zip(sources, targets, strict=False))
    with Repository.create(folder / "git") as repository, repository.batch() as batch:
        for part in cutting.cut(Memory("m", "moses", "en", units), PartKey(1, 1, "m"), {}):
            parts.write_part(batch, part)
        commit = repository.commit(batch, Author("bench", "bench@example.org"), "Add")
    return Snapshot(folder / "git", folder / "index", commit)


def _timed(find: Callable[[str], float], texts: Sequence[str]) -> tuple[list[float], float]:
    start = time.perf_counter()
    return list(map(find, texts)), time.perf_counter() - start


def _reworded(text: str, sources: Sequence[str], chance: random.Random) -> str:
    """Up to a third of the words are dropped, replaced, or get another beside them."""
    words = text.split()
    for _ in range(chance.randint(1, max(1, len(words) // 3))):
        place, other = chance.randrange(len(words)), chance.choice(chance.choice(sources).split())
        words[place : place + 1] = chance.choice([[], [other], [words[place], other]])
    return " ".join(words)


def _mistyped(text: str, chance: random.Random) -> str:
    """Up to one letter in ten is another."""
    letters = list(text)
    for _ in range(chance.randint(1, max(1, len(letters) // 10))):
        letters[chance.randrange(len(letters))] = chance.choice("abcdefghijklmnopqrstuvwxyz")
    return "".join(letters)
