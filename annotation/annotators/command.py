"""Any program that reads sentences and writes CoNLL-U or columns."""

import os
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass

from annotation.annotators import process
from annotation.annotators.base import Annotator, Tick
from formats.annotated import conllu, cwb
from formats.annotated.words import Word, place, regions_of
from formats.model import Annotation, Sentence
from language import codes
from language.errors import BadInput

_VARIABLE = re.compile("CORPUSHUB_TAGGER_([A-Z0-9]+)")
# How each sentence is handed over.
INPUTS = {"lines": "{}\n", "paragraphs": "{}\n\n", "tags": "<s>\n{}\n</s>\n"}
# TreeTagger's lemmas for what it does not know, and for any number.
_NO_LEMMAS = ("<unknown>", "@card@", "@ord@")


@dataclass(frozen=True)
class Command:
    name: str
    arguments: Sequence[str]
    # Empty for CoNLL-U.
    columns: Sequence[str]
    input: str

    @property
    def gives(self) -> str:
        return ", ".join(self.columns) or "words, lemmas, tags and trees, as its model has them"

    def annotate(self, texts: Sequence[str], tick: Tick) -> list[Annotation]:
        # A program that reads tags would take those in a sentence for its own.
        given = [_without_tags(text) for text in texts] if self.input == "tags" else texts
        content = "".join(map(INPUTS[self.input].format, given))
        lines = process.run(self.name, self.arguments, content, tick).split("\n")
        try:
            if self.columns:
                entries = list(cwb.read(lines, self.columns, surplus=True))
            else:
                entries = list(conllu.read(lines))
        except BadInput as error:
            raise BadInput(f"the annotator {self.name} wrote a bad row: {error}") from None
        process.check_count(self.name, len(entries), len(texts))
        return [self._on(text, one.sentence) for text, one in zip(texts, entries, strict=True)]

    def _on(self, text: str, tagged: Sentence) -> Annotation:
        annotation, words = tagged.annotation or Annotation([]), []
        for start, end, said in annotation.words:
            word = tagged.text[start:end]
            if word in ("‹", "›") and word not in text:
                word = "<" if word == "‹" else ">"
            lemma = {"lemma": word} if said.get("lemma") in (*_NO_LEMMAS, "‹", "›") else {}
            words.append(Word(word, {**said, **lemma}))
        if not words or not (placed := place(text, words, regions_of(annotation))):
            returned = f"returned “{tagged.text[:80]}” for “{text[:80]}”"
            raise BadInput(
                f"the annotator {self.name} {returned}; it must keep the sentences' words"
            )
        return placed


def _without_tags(text: str) -> str:
    return text.replace("<", " ‹ ").replace(">", " › ")


def for_language(lang: str) -> list[Annotator]:
    found: list[Annotator] = []
    for variable, line in sorted(os.environ.items()):
        if not ((named := _VARIABLE.fullmatch(variable)) and line.strip()):
            continue
        langs = codes.parse_list(os.environ.get(f"{variable}_LANGS", ""))
        if langs and not any(codes.matches(wanted, lang) for wanted in langs):
            continue
        how = os.environ.get(f"{variable}_INPUT", "").strip().lower() or "lines"
        if how not in INPUTS:
            raise BadInput(f"{variable}_INPUT must be one of {', '.join(INPUTS)}")
        try:
            arguments = [part.replace("{lang}", codes.primary(lang)) for part in shlex.split(line)]
        except ValueError as error:
            raise BadInput(f"{variable} is not a command: {error}") from None
        columns = os.environ.get(f"{variable}_COLUMNS", "").replace(",", " ").split()
        found.append(Command(named[1].lower(), arguments, columns, how))
    return found
