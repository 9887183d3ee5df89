"""What an MT system's developers want to know: which words it leaves or gets wrong. No Django."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Indel

from workbench.scoring.distance import WORD

EXAMPLES = 3
LISTED = 100
# More words than this in one stretch is a rewriting, which says little about any one of them.
LONGEST_PHRASE = 3
ALIKE = 60


class Case(NamedTuple):
    number: int
    source: str
    output: str
    # The post-edit, or the reference.
    corrected: str


@dataclass
class Finding:
    word: str
    count: int = 0
    # How often the system wrote the word at all.
    written: int = 0
    # What people put in its place. "" stands for nothing.
    tally: Counter[str] = field(default_factory=Counter)
    examples: list[Case] = field(default_factory=list)

    @property
    def replacements(self) -> list[tuple[str, int]]:
        return self.tally.most_common(5)


@dataclass
class Feedback:
    sentences: int = 0
    changed: int = 0
    # Words that the system copied from the source, and people did not.
    untranslated: list[Finding] = field(default_factory=list)
    corrected: list[Finding] = field(default_factory=list)


def report(cases: Iterable[Case]) -> Feedback:
    """Words count in any case, and the most frequent come first."""
    feedback, written = Feedback(), Counter[str]()
    untranslated: dict[str, Finding] = {}
    corrected: dict[str, Finding] = {}
    for case in cases:
        source, output, final = (WORD.findall(text.lower()) for text in case[1:])
        feedback.sentences += 1
        feedback.changed += case.output != case.corrected
        written.update(output)
        for word, replacement in _corrections(output, final):
            # A word that is still there has only moved.
            if not any(map(str.isalpha, word)) or final.count(word) >= output.count(word):
                continue
            copied = word in source and word not in final
            finding = (untranslated if copied else corrected).setdefault(word, Finding(word))
            finding.count += 1
            if replacement is not None and replacement != word:
                finding.tally[replacement] += 1
            if len(finding.examples) < EXAMPLES and case not in finding.examples:
                finding.examples.append(case)
    for findings, listed in (untranslated, feedback.untranslated), (corrected, feedback.corrected):
        listed += sorted(findings.values(), key=lambda one: (-one.count, one.word))[:LISTED]
        for finding in listed:
            finding.written = written[finding.word]
    return feedback


def _corrections(output: list[str], final: list[str]) -> Iterator[tuple[str, str | None]]:
    """Each word that was not kept, with what took its place if that can be told."""
    for kept, run in groupby(Indel.opcodes(output, final), lambda block: block.tag == "equal"):
        if kept:
            continue
        blocks = list(run)
        old = _words(output[blocks[0].src_start : blocks[-1].src_end])
        new = _words(final[blocks[0].dest_start : blocks[-1].dest_end])
        if not new or (len(old) == 1 and len(new) <= LONGEST_PHRASE):
            yield from ((word, " ".join(new)) for word in old)
        elif len(old) == len(new) <= LONGEST_PHRASE:
            yield from zip(old, new, strict=True)
        else:
            yield from ((word, _other_form(word, new)) for word in old)


def _words(tokens: list[str]) -> list[str]:
    return [token for token in tokens if any(map(str.isalnum, token))]


def _other_form(word: str, words: list[str]) -> str | None:
    """In a passage that was rewritten, only a likeness tells what became of a word."""
    found = process.extractOne(word, words, scorer=fuzz.ratio, score_cutoff=ALIKE)
    return found[0] if found else None
