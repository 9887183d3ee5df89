"""What a dictionary counts in a sentence: its words, or its lemmas."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

import polars as pl

from annotation.engine import tokens
from formats.annotated.tags import UNIVERSAL, lemma_of, part_of_speech
from formats.annotated.words import form_of, with_expressions
from formats.model import Annotation
from language.errors import BadInput

Over = Literal["words", "lemmas"]
# Stands between a term and its part of speech. Text never holds a tab.
MARK = "\t"


class Terms(NamedTuple):
    """A term covers the words from its entry in `edges` up to the next."""

    terms: list[str]
    edges: list[int]


@dataclass(frozen=True)
class Counted:
    """Words are in lower case. Lemmas are as the tagger spells them, and an expression is one.

    Where parts of speech are chosen, each term carries its own, so that the verb `file` is not
    taken for the noun. Other words stay, unmarked: they account for their own translations.
    """

    over: Over = "words"
    pos: tuple[str, ...] = ()

    @classmethod
    def of(cls, over: Over, pos: Iterable[str]) -> Self:
        """From what a person asks for. Parts of speech imply lemmas."""
        chosen = [name.strip().upper() for name in pos]
        if unknown := [name for name in chosen if name not in UNIVERSAL]:
            known = ", ".join(UNIVERSAL)
            raise BadInput(f"there is no part of speech “{unknown[0][:40]}”; there are {known}")
        return cls("lemmas" if chosen else over, tuple(n for n in UNIVERSAL if n in chosen))

    def terms(self, text: str, annotation: Annotation) -> Terms:
        if self.over == "words":
            words = [lowered(form_of(text, word)) for word in annotation.words]
            return Terms(words, list(range(len(words) + 1)))
        found = Terms([], [0])
        for word, size in with_expressions(annotation):
            term = lemma_of(word.attributes) or lowered(form_of(text, word))
            term = term.replace("_", " ") if size > 1 else term
            if self.pos:
                name = part_of_speech(word.attributes) or ""
                term += MARK + (name if name in self.pos else "")
            found.terms.append(term)
            found.edges.append(found.edges[-1] + size)
        return found

    def spelled(self, text: str, annotation: Annotation | None) -> list[str]:
        """The terms alone, which text without annotation gives far sooner."""
        return self.terms(text, annotation).terms if annotation else tokens.split(lowered(text))

    def check(self, table: pl.DataFrame) -> None:
        """Refuse a trained table in which a language has none of the chosen parts of speech."""
        if self.pos and any(table[side].str.ends_with(MARK).all() for side in ("source", "target")):
            cause = f"one language has no word that is tagged {' or '.join(self.pos)}"
            raise BadInput(f"{cause}; annotate both with a tagger that gives parts of speech")


def lowered(text: str) -> str:
    """Python's lower case of `İ` has a combining dot, which no Turkish word is written with."""
    return text.replace("İ", "i").lower()
