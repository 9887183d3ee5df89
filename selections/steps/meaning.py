"""Filters on whether the sides of a pair say the same."""

from functools import cache
from typing import TYPE_CHECKING

import polars as pl
from pydantic import Field

from alignment.engine import embeddings
from language.errors import BadInput
from selections.engine.measures import Measure, digest
from selections.engine.rows import Rows
from selections.steps.base import SHARE, Filter, Scale

if TYPE_CHECKING:
    from alignment.engine.lexicon import Lexicon

LEARNED_FROM = 50_000
# Scoring takes the product of the sides' lengths, so an overlong text is judged by its start.
LONGEST = 2000


def _sides(frame: pl.DataFrame) -> tuple[list[str], list[str]]:
    return frame["source"].str.head(LONGEST).to_list(), frame["target"].str.head(LONGEST).to_list()


def _column(scores: object) -> pl.DataFrame:
    return pl.DataFrame({"score": scores}).select(pl.col("score").cast(pl.Float64).round(4))


class Translation(Filter):
    """The aligner's lexicon is learned from the recipe's own input, so it fits any languages."""

    min: float = Field(0.5, ge=0, le=1, title="At least")

    title = "Translation score"
    summary = "Removes pairs whose words do not translate each other, by a lexicon learned here."
    axis = "0.5 is no better than chance"
    bilingual = True

    def score(self, rows: Rows) -> pl.DataFrame:
        @cache
        def lexicon() -> "Lexicon":
            from alignment.engine.lexicon import Lexicon

            sample = _sides(rows.spread(LEARNED_FROM).texts())
            return Lexicon.learn(zip(*sample, strict=True), rows.setting.langs)

        measure = Measure(
            f"translation-{rows.identity()}",
            lambda frame: _column(lexicon().score(*_sides(frame))),
            cost=50,
            directed=True,
            setup=5,
        )
        return rows.read(measure, ["score"])

    def keeps(self, score: pl.Expr) -> pl.Expr:
        return score >= self.min

    def scale(self) -> Scale:
        return SHARE


class Embedding(Translation):
    min: float = Field(0.6, ge=0, le=1, title="At least")

    title = "Neural similarity"
    summary = "Removes pairs whose sides differ in meaning, by multilingual sentence embeddings."
    axis = "cosine of the two embeddings"

    def score(self, rows: Rows) -> pl.DataFrame:
        if not (model := rows.setting.model):
            raise BadInput("neural similarity needs the operator to set CORPUSHUB_EMBEDDING_MODEL")
        measure = Measure(
            f"embedding-{digest(model)}",
            lambda frame: _column(embeddings.similarity(*_sides(frame), model)),
            cost=30_000,
            # Above every budget: a model is never loaded into a web process.
            setup=1000,
        )
        return rows.read(measure, ["score"])
