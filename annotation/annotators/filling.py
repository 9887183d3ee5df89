"""Gives units the annotation that they lack."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from annotation import annotators
from annotation.annotators.base import Tick
from formats.model import Unit
from formats.output import batches

# A tagger that is another program loads its model once for this many.
BATCH = 5000


def filled(
    units: Iterable[Unit],
    langs: Sequence[str],
    name: str = annotators.BUILTIN,
    tick: Tick = lambda: None,
) -> Iterator[Unit]:
    chosen = {lang: annotators.choose(name, lang) for lang in langs}
    for batch in batches(units, 500 if name == annotators.BUILTIN else BATCH):
        found = [dict(unit.annotations or {}) for unit in batch]
        for lang, annotator in chosen.items():
            missing = [n for n, u in enumerate(batch) if u.texts.get(lang) and lang not in found[n]]
            texts = [batch[n].texts[lang] for n in missing]
            fresh = annotator.annotate(texts, tick) if texts else []
            for n, annotation in zip(missing, fresh, strict=True):
                found[n][lang] = annotation
        yield from (replace(unit, annotations=own) for unit, own in zip(batch, found, strict=True))
