"""CoNLL-U, the format of Universal Dependencies. Regions and other attributes go into MISC."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO, NamedTuple

from formats.annotated import packing
from formats.annotated.survey import annotation_of
from formats.annotated.tags import lemma_of, part_of_speech, tag_of
from formats.annotated.words import (
    BLANK,
    MISSING,
    Region,
    Word,
    form_of,
    is_name,
    place,
    regions_of,
)
from formats.model import Annotation, Attributes, Sentence, Span, Unit
from formats.output import write_lines
from language.errors import BadInput
from language.text import clean

COLUMNS = ("lemma", "pos", "tag", "feats", "head", "deprel", "deps")
# The type of the region around the words of one token, such as Spanish `del`.
TOKEN = "token"
_ROW = re.compile(r"(\d{1,6})(?:([-.])(\d{1,6}))?")
_COMMENT = re.compile(r"#\s*(sent_id|text|lang|newpar|newdoc)\b\s*(?:id\s*)?(?:=(.*))?$")


class Entry(NamedTuple):
    """A sentence of a file. Where that holds several languages, `unit` ties translations."""

    sentence: Sentence
    line: int
    lang: str = ""
    unit: str = ""
    empty_nodes: int = 0
    # The text that the file gives beside the words, if it does.
    stated: str = ""


def recognises(text: str) -> bool:
    rows = (line for line in text.splitlines() if line.strip() and not line.startswith("#"))
    cells = _cells(next(rows, ""))
    numbered = len(cells) == 10 and re.fullmatch(r"1(-\d+)?", cells[0])
    return bool(numbered and re.fullmatch(r"\d+|_", cells[6]))


def _cells(line: str) -> list[str]:
    return line.strip().split("\t") if "\t" in line.strip() else line.split()


def read(lines: Iterable[str]) -> Iterator[Entry]:
    """An error has its line, and no file."""
    block = _Block()
    for number, line in enumerate(lines, 1):
        blank, comment = not line.strip(), line.startswith("#")
        if block.words and (blank or comment or re.match(r"1\s|1-", line)):
            yield block.finish()
            block = _Block()
        try:
            if comment and (found := _COMMENT.match(line.strip())):
                block.comments[found[1]] = clean(found[2] or "")
            elif not blank and not comment:
                block.add(_cells(line), number)
        except BadInput as error:
            raise BadInput(error.cause, None, number) from None
    if block.words:
        yield block.finish()


class _Block:
    def __init__(self) -> None:
        self.comments: dict[str, str] = {}
        self.words: list[Word] = []
        self.regions: list[Region] = []
        self.tokens: dict[int, tuple[int, str]] = {}
        self.glued: set[int] = set()
        self.line = self.empty_nodes = 0

    def add(self, cells: list[str], line: int) -> None:
        self.line = self.line or line
        if len(cells) != 10:
            raise BadInput(f"a CoNLL-U row has 10 columns, and this one has {len(cells)}")
        if not (row := _ROW.fullmatch(cells[0])):
            raise BadInput(f"“{clean(cells[0])[:20]}” is not the number of a word")
        here = len(self.words)
        if row[2] == ".":
            self.empty_nodes += 1
            return
        if int(row[1]) != here + 1:
            raise BadInput(f"word {row[1]} stands where word {here + 1} belongs")
        if not (form := clean(cells[1])):
            raise BadInput(f"word {row[1]} has no form")
        misc = _misc(cells[9])
        if misc.pop("SpaceAfter", "") == "No":
            self.glued.add(int(row[3] or row[1]))
        if row[2]:
            self.tokens[here] = max(int(row[3]), here + 1), form
            return
        if regions := misc.pop("Regions", ""):
            self.regions += packing.unpack(here, regions)
        said = {n: clean(v) for n, v in zip(COLUMNS, cells[2:9], strict=True) if v not in MISSING}
        said |= {name: packing.restore(value) for name, value in misc.items()}
        if "pos" in misc and said["pos"] == said.get("tag") and "tag" not in misc:
            del said["tag"]
        self.words.append(Word(form, said))

    def finish(self) -> Entry:
        words, guess = list(self.words), ""
        for first, (end, token) in self.tokens.items():
            end = min(end, len(words))
            if first < end and "".join(word.text for word in words[first:end]) != token:
                for at, (form, said) in enumerate(self.words[first:end], first):
                    words[at] = Word(token if at == first else "", {**said, "form": form})
            self.glued.update(range(first + 1, end))
            self.regions.append(Region(first, end, {"type": TOKEN}))
        for number, word in enumerate(words, 1):
            guess += word.text + ("" if number in self.glued else " ")
        text = self.comments.get("text", "")
        if not (text and (annotation := place(text, words, self.regions))):
            annotation = place(text := clean(guess), words, self.regions)
        starts = "newpar" in self.comments or "newdoc" in self.comments
        lang = self.comments.get("lang", "")
        unit = self.comments.get("sent_id", "").removesuffix(f"/{lang}")
        sentence = Sentence(text, starts, None, annotation)
        return Entry(
            sentence, self.line, lang, unit, self.empty_nodes, self.comments.get("text", "")
        )


def _misc(cell: str) -> dict[str, str]:
    found, others = {}, []
    for item in [] if cell in MISSING else clean(cell).split("|"):
        name, equals, value = item.partition("=")
        if equals and is_name(name):
            found[name] = value
        else:
            others.append(item)
    found.pop("SpacesAfter", None)
    return found | ({"misc": "|".join(others)} if others else {})


def write(units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO) -> None:
    """With several languages, a unit's sentences follow each other as `7/en` and `7/de`."""
    write_lines(
        (
            sentence(f"{number}/{lang}" if len(langs) > 1 else str(number), unit, lang)
            for number, unit in enumerate(units, 1)
            for lang in langs
            if lang in unit.texts
        ),
        stream,
    )


def sentence(name: str, unit: Unit, lang: str) -> str:
    text, (words, regions) = unit.texts[lang], annotation_of(unit, lang)
    wholes = Annotation(words, [r for r in regions if r.attributes == {"type": TOKEN}])
    tokens = {first: end for first, end, _ in regions_of(wholes) if end > first + 1}
    packed = packing.pack(Annotation(words, [r for r in regions if r not in wholes.regions]))
    lines = [f"# sent_id = {name}", f"# lang = {lang}", f"# text = {text}"]
    token_end = 0
    for number, word in enumerate(words):
        if number >= token_end and number in tokens:
            token_end = tokens[number]
            whole = Span(word.start, words[token_end - 1].end, {})
            cells = [f"{number + 1}-{token_end}", form_of(text, whole), *BLANK * 7]
            lines.append("\t".join([*cells, "SpaceAfter=No" if _glued(text, whole) else BLANK]))
        misc = ["SpaceAfter=No"] if number >= token_end and _glued(text, word) else []
        misc += [f"Regions={packed[number]}"] if number in packed else []
        cells = [str(number + 1), form_of(text, word), *_columns(word.attributes, misc)]
        lines.append("\t".join([*cells, "|".join(sorted(misc)) or BLANK]))
    return "\n".join([*lines, ""])


def _glued(text: str, word: Span) -> bool:
    return word.end < len(text) and not text[word.end].isspace()


def _columns(said: Attributes, misc: list[str]) -> list[str]:
    """UPOS takes only universal tags. What the columns cannot give back is added to `misc`."""
    shown = {**said, "lemma": lemma_of(said), "pos": part_of_speech(said)}
    if "tag" in said and "pos" not in said:
        shown["pos"] = None
    repeated = {name for name in COLUMNS if name in said and said[name] in MISSING}
    if "pos" in said and said["pos"] != shown["pos"]:
        repeated |= {"pos", "tag"} if said.get("tag") == said["pos"] else {"pos"}
    if tag_of(said) != shown["pos"]:
        shown["tag"] = said.get("tag") or tag_of(said)
    for name, value in said.items():
        if name in repeated or name not in (*COLUMNS, "form", "id"):
            misc.append(f"{name}={packing.protect(value)}")
    return [shown.get(name) or BLANK for name in COLUMNS]
