"""The analyser and tagger that start an installed Apertium translator's pipeline."""

import os
import re
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from annotation.annotators import process
from annotation.annotators.base import Annotator, Tick
from annotation.engine import tokens
from formats.annotated.words import Region, Word, place
from formats.model import Annotation
from language import codes
from language.errors import BadInput

VARIABLE = "CORPUSHUB_APERTIUM_MODES"
MODES = "/usr/share/apertium/modes"
_TAGS = {
    "NOUN": "n",
    "PROPN": "np",
    "VERB": "vblex v",
    "AUX": "vbser vbhaver vbdo vbmod vaux",
    "ADJ": "adj",
    "ADV": "adv preadv",
    "ADP": "pr post",
    "DET": "det predet detnt",
    "PRON": "prn rel",
    "NUM": "num",
    "CCONJ": "cnjcoo",
    "SCONJ": "cnjsub cnjadv",
    "INTJ": "ij",
    "PART": "gen part",
    "PUNCT": "sent cm lpar rpar guio apos lquest quot lquot rquot punct",
}
_UNIVERSAL = {tag: name for name, tags in _TAGS.items() for tag in tags.split()}
_RESERVED = re.compile(r"[\\\[\]{}^$/<>@]")
# A unit is `^surface/analysis$`. Whatever else there is, the analyser did not take for a word.
_PIECE = re.compile(r"\^((?:\\.|[^\\/$])*+)/((?:\\.|[^\\$])*+)\$|((?:\\.|[^\\^])++)")
_ANALYSIS = re.compile(r"((?:\\.|[^\\<])*+)((?:<[^>]*+>)*+)")


@dataclass(frozen=True)
class Apertium:
    stages: Sequence[Sequence[str]]
    name: str = "apertium"
    gives: str = "words, lemmas, parts of speech and multiword expressions"

    def annotate(self, texts: Sequence[str], tick: Tick) -> list[Annotation]:
        # With -z, every stage treats what stands before a NUL as a text of its own.
        stream = "".join(_escaped(text) + " \n\0" for text in texts)
        for stage in self.stages:
            stream = process.run(self.name, stage, stream, tick)
        tagged = [piece for piece in stream.split("\0") if piece]
        process.check_count(self.name, len(tagged), len(texts))
        return list(map(_annotation, texts, tagged))


def for_language(lang: str) -> list[Annotator]:
    for mode in sorted(Path(os.environ.get(VARIABLE) or MODES).glob("*-*.mode")):
        source = codes.parse(mode.stem.partition("-")[0])
        if source and codes.matches(source, lang) and (stages := _stages(mode.read_text())):
            return [Apertium(stages)]
    return []


def _escaped(text: str) -> str:
    """What stands in square brackets passes through unread."""
    pieces = [_RESERVED.sub(r"\\\g<0>", piece) for piece in tokens.PLACEHOLDERS.split(text)]
    return "".join(f"[{piece}]" if number % 2 else piece for number, piece in enumerate(pieces))


def _stages(mode: str) -> list[list[str]]:
    """The mode's commands up to its tagger, which is made to print surface forms too."""
    stages: list[list[str]] = []
    for command in mode.split("|"):
        program, *flags = [part for part in shlex.split(command) if part[0] != "$"] or [""]
        if program == "apertium-tagger":
            return [*stages, [program, "-z", "-p", *flags]]
        # Lemmas are wanted as the dictionary spells them.
        case = ["-w"] if program == "lt-proc" and not stages and "-w" not in flags else []
        if program != "apertium-wblank-attach":
            stages.append([program, "-z", *case, *flags])
    return []


def _annotation(text: str, tagged: str) -> Annotation:
    words: list[Word] = []
    regions: list[Region] = []
    for surface, analysis, between in _PIECE.findall(tagged):
        if between:
            words += [_unknown(word) for word in tokens.split(_plain(between))]
            continue
        parts = _plain(surface).split()
        if analysis.startswith("*") or not any(map(str.isalnum, surface)):
            words += map(_unknown, parts)
            continue
        said = _described(analysis, " ".join(parts))
        if len(parts) > 1:
            regions.append(Region(len(words), len(words) + len(parts), {"type": "mwe", **said}))
        words += _parts(parts, said, inflected_first="#" in analysis)
    if (annotation := place(text, words, regions)) is None:
        raise BadInput(f"the annotator apertium did not keep the words of “{text[:80]}”")
    return annotation


def _described(analysis: str, surface: str) -> dict[str, str]:
    """`take<vblex><inf># care` is the lemma `take care`; `de<pr>+el<det>` counts as its first."""
    head, marked, queue = analysis.rpartition(">#")
    found = [one for one in _ANALYSIS.findall(f"{head}>" if marked else analysis) if one[1]]
    if not found:
        return {"lemma": surface}
    tags = [written[1:-1].split("><") for _, written in found]
    lemma = _plain(found[0][0] + (queue if marked else "")).replace("# ", " ")
    return {
        # All personal pronouns have one lemma there.
        "lemma": surface.lower() if lemma.lower() == "prpers" else lemma,
        "pos": _UNIVERSAL.get(tags[0][0], "X"),
        "tag": "+".join(map(".".join, tags)),
    }


def _parts(parts: Sequence[str], said: dict[str, str], inflected_first: bool) -> Iterator[Word]:
    """The words of an expression have its tags, but for those that only follow its verb or noun."""
    lemmas = said["lemma"].split() if len(parts) > 1 else [said["lemma"]]
    if len(lemmas) != len(parts):
        lemmas = [part.lower() for part in parts]
    for number, (part, lemma) in enumerate(zip(parts, lemmas, strict=True)):
        yield Word(part, {**({} if number and inflected_first else said), "lemma": lemma})


def _unknown(word: str) -> Word:
    pos = "X" if word[0].isalnum() else "PUNCT" if tokens.is_punctuation(word) else "SYM"
    return Word(word, {"lemma": word, "pos": pos})


def _plain(escaped: str) -> str:
    return re.sub(r"\\(.)|[\[\]]", r"\1", escaped)
