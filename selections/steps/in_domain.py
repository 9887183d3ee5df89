"""A filter that pulls in-domain pairs out of general corpora.

It is Moore and Lewis's difference of cross-entropies (2010), with models of single words: how
much likelier a sentence's words are in the person's sample than in the recipe's input.
"""

from functools import cache
from typing import Literal

import polars as pl
from pydantic import Field

from language import words
from selections.engine.measures import Measure, digest
from selections.engine.rows import Rows
from selections.steps.base import SHARE, Filter, Scale
from selections.steps.uploaded import Text, lines_of

GENERAL_SENTENCES = 20_000
# The sample's model is mixed with the general one, as a small sample lacks most words.
SAMPLE_WEIGHT = 0.7


def _words(texts: pl.Series) -> pl.DataFrame:
    plain = texts.str.to_lowercase().str.replace_all(r"[^\p{L}\p{M}]+", " ")
    found = plain.str.extract_all(words.PATTERN).alias("word").to_frame()
    return found.with_row_index("row").explode("word", empty_as_null=True)


def _weights(sample: pl.Series, general: pl.Series) -> pl.DataFrame:
    """The log of how much likelier each word of the sample is there."""
    own, other = (_words(texts).drop_nulls() for texts in (sample, general))
    counts = own.group_by("word").len("own")
    counts = counts.join(other.group_by("word").len("other"), "word", "left").fill_null(0)
    ratio = (pl.col("own") / len(own)) / ((pl.col("other") + 1) / (len(other) + 1))
    return counts.select("word", weight=(SAMPLE_WEIGHT * ratio + 1 - SAMPLE_WEIGHT).log())


def _scores(texts: pl.Series, weights: pl.DataFrame) -> pl.DataFrame:
    found = _words(texts).join(weights, "word", "left", maintain_order="left")
    weight = pl.col("weight").fill_null(pl.lit(1 - SAMPLE_WEIGHT).log())
    means = found.group_by("row", maintain_order=True).agg(weight.mean())
    # Rounding hides the order in which threads add up.
    return means.select(score=(1 / (1 + (-2 * pl.col("weight")).exp())).round(6))


class InDomain(Filter):
    text: Text = Field(title="Your sample")
    side: Literal["source", "target"] = Field("source", title="Its side")
    min: float = Field(0.5, ge=0, le=1, title="At least")

    title = "Like my text"
    summary = "Keeps pairs whose words are typical of a sample of your own text."
    axis = "above 0.5 is more like your sample than like the rest"

    def score(self, rows: Rows) -> pl.DataFrame:
        @cache
        def weights() -> pl.DataFrame:
            general = rows.spread(GENERAL_SENTENCES).texts()[self.side]
            return _weights(lines_of(rows, self.text).to_series(), general)

        name = f"in-domain-{digest(self.text, self.side, rows.identity())}"
        measure = Measure(name, lambda frame: _scores(frame[self.side], weights()), 8, True)
        return rows.read(measure, ["score"])

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score >= self.min

    def scale(self) -> Scale:
        return SHARE
