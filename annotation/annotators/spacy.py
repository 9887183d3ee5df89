"""A spaCy pipeline that the operator has installed: tags, trees, entities and noun chunks."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from annotation.annotators.base import Annotator, Tick
from formats.model import Annotation, Span
from language import codes
from language.errors import BadInput
from language.text import clean

VARIABLE = "CORPUSHUB_SPACY_MODELS"


@dataclass(frozen=True)
class Spacy:
    model: str
    name: str = "spacy"
    gives: str = "words, lemmas, tags, trees and entities, as its model has them"

    def annotate(self, texts: Sequence[str], tick: Tick) -> list[Annotation]:
        pipeline, found = _load(self.model), []
        if max(map(len, texts), default=0) > pipeline.max_length:
            raise BadInput(f"spaCy takes no sentence of over {pipeline.max_length:,} characters")
        for document in pipeline.pipe(_as_one_sentence(pipeline.make_doc(t)) for t in texts):
            found.append(_annotation(document))
            tick()
        return found


def for_language(lang: str) -> list[Annotator]:
    """The variable reads `en=en_core_web_sm,de=/models/de`."""
    models = {}
    for entry in filter(str.strip, os.environ.get(VARIABLE, "").split(",")):
        code, _, model = entry.partition("=")
        if not (model.strip() and (tag := codes.parse(code.strip()))):
            raise BadInput(f"{VARIABLE} must list languages and models, as in en=en_core_web_sm")
        models[tag] = model.strip()
    chosen = models.get(lang) or models.get(codes.primary(lang))
    return [Spacy(chosen)] if chosen else []


@lru_cache(maxsize=2)
def _load(model: str) -> Any:
    try:
        import spacy
    except ImportError:
        raise BadInput("spaCy is not installed: install corpushub[spacy]") from None
    try:
        return spacy.load(model)
    except (OSError, ValueError, ImportError):
        raise BadInput(f"spaCy cannot load the model that {VARIABLE} names") from None


def _as_one_sentence(document: Any) -> Any:
    """The parser keeps to boundaries that are set, and so gives the sentence one root."""
    for token in document:
        token.is_sent_start = token.i == 0
    return document


def _annotation(document: Any) -> Annotation:
    tokens = [token for token in document if not token.is_space]
    numbers = {token.i: number for number, token in enumerate(tokens, 1)}
    words = []
    for token in tokens:
        said = {"lemma": token.lemma_, "pos": token.pos_, "tag": token.tag_}
        said["feats"] = str(token.morph)
        if token.dep_:
            head = next((numbers[up.i] for up in token.ancestors if up.i in numbers), 0)
            said |= {"head": str(head), "deprel": token.dep_ if head else "root"}
        kept = {name: clean(value) for name, value in said.items() if value}
        words.append(Span(token.idx, token.idx + len(token), kept))
    regions = [_region(entity, "ne") for entity in document.ents]
    # Chunks need a parse, and rules for the language.
    with suppress(ValueError, NotImplementedError):
        regions += [_region(chunk, "chunk") for chunk in document.noun_chunks]
    return Annotation(words, sorted(regions, key=lambda region: (region.start, -region.end)))


def _region(span: Any, kind: str) -> Span:
    return Span(span.start_char, span.end_char, {"type": kind, "label": clean(span.label_)})
