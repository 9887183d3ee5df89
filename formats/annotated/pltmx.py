"""Partially lemmatised TMX: ordinary TMX whose words read `v_display` and `n_box`."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import BinaryIO

from formats import tmx
from formats.annotated.survey import annotation_of
from formats.annotated.tags import lemma_of, part_of_speech, tag_of
from formats.annotated.words import form_of, with_expressions
from formats.model import Annotation, Unit

_PREFIXES = {"NOUN": "n_", "PROPN": "n_", "VERB": "v_", "AUX": "v_", "ADJ": "adj_"}
_OF_EXPRESSIONS = _PREFIXES | {"ADP": "p_", "ADV": "adv_"}


def write(units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO) -> None:
    def lemmatised(unit: Unit) -> Unit:
        texts = {
            lang: " ".join(tokens(text, annotation_of(unit, lang)))
            for lang, text in unit.texts.items()
        }
        return replace(unit, texts=texts)

    tmx.write(map(lemmatised, units), langs, stream)


def tokens(text: str, annotation: Annotation) -> Iterator[str]:
    """Other words stay as they are. Where there are no tags at all, each word is its lemma."""
    for word, size in with_expressions(annotation):
        prefixes = _OF_EXPRESSIONS if size > 1 else _PREFIXES
        prefix = prefixes.get(part_of_speech(word.attributes) or "", "")
        lemmatised = prefix or size > 1 or not tag_of(word.attributes)
        token = (lemma_of(word.attributes) if lemmatised else None) or form_of(text, word)
        yield prefix + token.replace(" ", "_")
