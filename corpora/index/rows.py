"""The rows of the index: one a pair."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

import polars as pl

from corpora.store import pairs
from corpora.store.parts import Part
from formats.model import Link
from formats.xces import Text
from language import codes

SIDES = ("source", "target")
SCHEMA = pl.Schema(
    {
        "document": pl.String,
        "part": pl.UInt32,
        "source_lang": pl.String,
        "target_lang": pl.String,
        # Sentence ids, with a space between.
        "source_ids": pl.String,
        "target_ids": pl.String,
        "source": pl.String,
        "target": pl.String,
        # From the link's attributes.
        "certainty": pl.Float64,
        "approved": pl.Boolean,
        "rating": pl.UInt8,
        "banned": pl.Boolean,
        "label": pl.String,
        # From the document's header, unless a sentence says otherwise.
        "origin": pl.String,
        "domain": pl.String,
        "licence": pl.String,
        "date": pl.Date,
    }
)
SWAP = {
    f"{side}{suffix}": f"{other}{suffix}"
    for side, other in (SIDES, SIDES[::-1])
    for suffix in ("", "_lang", "_ids")
}
# The text of `corpora.store.pairs.PairId`.
PAIR_ID = pl.concat_str(
    "document",
    "part",
    "source_lang",
    "target_lang",
    *(pl.col(f"{side}_ids").str.split(" ").list.first() for side in SIDES),
    separator=".",
).alias("id")

# Links of one part between two exact languages. The target is "" for sentences on their own.
Run = tuple[Part, str, str, Sequence[Link]]


def holding(pair: pairs.PairId) -> pl.Expr:
    """Rows that have the pair's first source sentence, on either side."""
    in_part = (pl.col("document") == pair.key.document) & (pl.col("part") == pair.key.number)
    return in_part & pl.any_horizontal(
        (pl.col(f"{side}_lang") == pair.source_lang)
        & pl.format(" {} ", f"{side}_ids").str.contains(f" {pair.source} ", literal=True)
        for side in SIDES
    )


def of_languages(part: Part, langs: Sequence[str]) -> list[Run]:
    """A part's pairs in two languages, or its sentences in one, by the rules for variants."""
    found = [[lang for lang in part.texts if codes.matches(want, lang)] for want in langs]
    if len(langs) == 1:
        return [_alone(part, lang, part.texts[lang].sentences) for lang in found[0]]
    if [len(variants) for variants in found] == [1, 1] and found[0] != found[1]:
        (source,), (target,) = found
        return [(part, source, target, pairs.pairs_between(part, source, target))]
    runs = groupby(pairs.best_pairs(part, *langs), key=lambda pair: pair[:2])
    return [(part, source, target, [pair[2] for pair in run]) for (source, target), run in runs]


def of_exact_pair(part: Part, source: str, target: str) -> list[Run]:
    return [(part, source, target, pairs.pairs_between(part, source, target))]


def of_unpaired(part: Part, lang: str) -> list[Run]:
    """The sentences of `lang` that are in no stored pair."""
    if lang not in part.texts:
        return []
    others = part.links if lang == part.pivot else [part.pivot]
    paired = {
        key
        for other in others
        for link in pairs.pairs_between(part, lang, other)
        for key in link.source
    }
    return [_alone(part, lang, (key for key in part.texts[lang].sentences if key not in paired))]


def frame(runs: Iterable[Run]) -> pl.DataFrame:
    columns: dict[str, list[Any]] = {name: [] for name in SCHEMA}
    for part, source, target, links in runs:
        if not links:
            continue
        constant = {"document": part.key.document, "part": part.key.number}
        constant |= {"source_lang": source, "target_lang": target}
        constant |= {name: part.header.get(name) for name in ("domain", "licence")}
        for name, value in constant.items():
            columns[name] += [value] * len(links)
        texts = part.texts[source], part.texts.get(target, Text())
        _add_texts(columns, texts, links)
        _add_marks(columns, links)
        _add_provenance(columns, part, texts, links)
    built = pl.DataFrame(columns, schema={**SCHEMA, "date": pl.String})
    return built.with_columns(pl.col("date").str.head(10).str.to_date("%F", strict=False))


def _alone(part: Part, lang: str, keys: Iterable[str]) -> Run:
    sentences = part.texts[lang].sentences
    return part, lang, "", [Link((key,), ()) for key in keys if sentences[key]]


def _add_texts(columns: dict[str, list[Any]], texts: Sequence[Text], links: Sequence[Link]) -> None:
    sides = [link.source for link in links], [link.target for link in links]
    for name, text, side in zip(SIDES, texts, sides, strict=True):
        sentences = text.sentences
        columns[f"{name}_ids"] += map(" ".join, side)
        columns[name] += [sentences[ids[0]] if len(ids) == 1 else text.joined(ids) for ids in side]


def _add_marks(columns: dict[str, list[Any]], links: Sequence[Link]) -> None:
    first = len(columns["label"])
    blank = {"certainty": None, "approved": False, "rating": None, "banned": False, "label": None}
    for name, value in blank.items():
        columns[name] += [value] * len(links)
    for row, (_, _, marks) in enumerate(links, first):
        if marks:
            columns["certainty"][row] = float(marks["certainty"]) if "certainty" in marks else None
            columns["approved"][row] = "approved" in marks
            columns["rating"][row] = int(marks["rating"]) if "rating" in marks else None
            columns["banned"][row] = "banned" in marks
            columns["label"][row] = marks.get("label")


def _add_provenance(
    columns: dict[str, list[Any]], part: Part, texts: Sequence[Text], links: Sequence[Link]
) -> None:
    first = len(columns["date"])
    for name in ("origin", "date"):
        columns[name] += [part.header.get(name)] * len(links)
    sources, targets = (text.attributes for text in texts)
    units = part.texts[part.pivot].attributes
    if not (sources or targets or units):
        return
    for row, (source, target, _) in enumerate(links, first):
        # Only memories have unit data, and all sentences of a unit have the same id.
        own = {**units.get(source[0], {}), **sources.get(source[0], {})}
        if target:
            own.update(targets.get(target[0], {}))
        if "origin" in own:
            columns["origin"][row] = own["origin"]
        dates = (own.get(name) for name in ("changed", "unit.changed", "created", "unit.created"))
        if date := next(filter(None, dates), None):
            columns["date"][row] = date
