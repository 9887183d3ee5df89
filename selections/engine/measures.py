"""What is measured of each pair once, so that a changed threshold reads numbers and no text."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

from corpora.index.rows import SIDES
from language.repairs import REPAIRS
from selections.engine.scanning import letters_of

Compute = Callable[[pl.DataFrame], pl.DataFrame]


@dataclass(frozen=True)
class Measure:
    """`compute` gets rows of the index and gives as many, each from its own row alone.

    Columns named `source` and `target` change places with the languages.
    """

    # Results are kept under this name: another way to compute needs another name.
    name: str
    compute: Compute
    # Roughly the microseconds that a pair takes. It decides between a live answer and a job.
    cost: float
    # The result depends on which language is the source.
    directed: bool = False
    # Repairs change the result.
    textual: bool = True
    # Roughly the seconds that it takes to learn or load what it needs.
    setup: float = 0


def digest(*facts: object) -> str:
    """Stands for settings in a measure's name."""
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:20]


def each_side(score: Callable[[pl.Expr], pl.Expr]) -> Compute:
    return lambda frame: frame.select(score(pl.col(side)).alias(side) for side in SIDES)


def each_column(score: Callable[[pl.Series], pl.Series]) -> Compute:
    """Like `each_side`, for a score that is no expression."""
    return lambda frame: pl.DataFrame({side: score(frame[side]) for side in SIDES})


def each_language(score: Callable[[pl.Expr, str], pl.Expr]) -> Compute:
    """Like `each_side`, for a score that depends on the language of the text."""

    def column(frame: pl.DataFrame, side: str) -> pl.Expr:
        text, lang = pl.col(side), pl.col(f"{side}_lang")
        first, *others = frame[f"{side}_lang"].unique(maintain_order=True).to_list() or [""]
        # The missing side of monolingual text has no language.
        found = score(text, first or "en")
        for other in others:
            found = pl.when(lang == other).then(score(text, other)).otherwise(found)
        return found.alias(side)

    return lambda frame: frame.select(column(frame, side) for side in SIDES)


def each_text(score: Callable[[str], object], dtype: type[pl.DataType]) -> Compute:
    """Like `each_side`, for a score that only Python can compute."""
    return lambda frame: pl.DataFrame(
        [pl.Series(side, [score(text) for text in frame[side].to_list()], dtype) for side in SIDES]
    )


def column(name: str) -> Measure:
    """A column of the index as it is."""
    return Measure(name, lambda frame: frame.select(name), 0.4, textual=False)


def repaired(name: str) -> Measure:
    """The text after a repair, null where it stays, and whether either side `changed`."""
    repair = REPAIRS[name]

    def side(texts: pl.Series) -> pl.Series:
        places = texts.str.contains(repair.hint).arg_true()
        changes = [None if (new := repair(old)) == old else new for old in texts.gather(places)]
        return texts.clear(len(texts)).scatter(places, pl.Series(changes, dtype=pl.String))

    def compute(frame: pl.DataFrame) -> pl.DataFrame:
        texts = pl.DataFrame([side(frame[name]) for name in SIDES])
        return texts.with_columns(changed=pl.any_horizontal(pl.all().is_not_null()))

    return Measure(f"repair-{name}", compute, 12)


# Polars' hashes change between its versions. They only ever say whether two texts are equal.
EXACT = Measure(f"hash-{pl.__version__}", each_side(pl.Expr.hash), 0.5)
NEAR = Measure(f"near-{pl.__version__}", each_column(lambda texts: letters_of(texts).hash()), 3)
DOCUMENT = Measure(
    f"document-{pl.__version__}",
    lambda frame: frame.select(pl.col("document").hash()),
    0.4,
    textual=False,
)
