"""Vertical files for the Corpus Workbench, and what it needs to encode and align them."""

import re
import shlex
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO

from formats.annotated import vertical
from formats.annotated.conllu import Entry
from formats.annotated.survey import Layout, annotation_of, in_order, surveyed
from formats.model import Sentence, Unit
from formats.output import write_lines
from language import codes
from language.errors import BadInput

# What `cwb-encode` is usually given, and what TreeTagger writes.
DEFAULT_COLUMNS = ("word", "pos", "lemma")
_DECLARED = re.compile(r"<!--\s*#vrt positional-attributes:(.*)-->")
_SENTENCES = ("s", "sentence")
_PARAGRAPHS = ("p", "paragraph", "text", "doc")


def declared_columns(text: str) -> list[str]:
    found = _DECLARED.search(text)
    return [name.rstrip("/") for name in found[1].split()] if found else []


def recognises(text: str) -> bool:
    if text.lstrip().startswith("<") and declared_columns(text[:2000]):
        return True
    lines = [line.strip() for line in text[:4000].splitlines()[:-1] if line.strip()]
    opened = any((tag := vertical.tag_in(line)) and tag.name in _SENTENCES for line in lines)
    rows = [line for line in lines if not line.startswith("<")]
    return opened and bool(rows) and all("\t" in row and "</" not in row for row in rows)


def read(lines: Iterable[str], columns: Sequence[str], *, surplus: bool = False) -> Iterator[Entry]:
    """A sentence ends at its tag, or without tags at an empty line. An error has only its line.

    `surplus` allows further columns, which are left out.
    """
    builder = vertical.Builder(vertical.checked(columns))
    about: dict[str, str] | None = None
    start, paragraph = 0, False
    for number, line in enumerate(_with_end(lines), 1):
        line = line.strip(" \t\r\n")
        tag = vertical.tag_in(line)
        bounds = tag.name in _SENTENCES + _PARAGRAPHS if tag else not line and about is None
        if bounds and builder.words:
            yield _entry(builder, about or {}, start, paragraph)
            paragraph = False
        if bounds:
            builder = vertical.Builder(columns)
            about = tag.attributes if tag and tag.opens and tag.name in _SENTENCES else None
            paragraph |= bool(tag and tag.name in _PARAGRAPHS)
        elif tag:
            builder.add_tag(tag)
        elif line and ("\t" in line or not line.startswith(("<!--", "<?"))):
            start = start if builder.words else number
            try:
                builder.add_word(line, surplus=surplus)
            except BadInput as error:
                raise BadInput(error.cause, None, number) from None


def _with_end(lines: Iterable[str]) -> Iterator[str]:
    yield from lines
    yield "</s>"


def _entry(builder: vertical.Builder, about: dict[str, str], line: int, starts: bool) -> Entry:
    text, annotation = builder.finish(about.get("text"))
    sentence = Sentence(text, starts, None, annotation)
    return Entry(
        sentence, line, about.get("lang", ""), about.get("id", ""), 0, about.get("text", "")
    )


def write(units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO) -> None:
    """With several languages, a unit's sentences follow each other and have the same id."""
    with surveyed(units, langs) as survey:
        columns = in_order(set().union(*(survey.layouts[lang].names for lang in langs)))
        stream.write(f"<!-- #vrt positional-attributes: {' '.join(columns)} -->\n".encode())
        sentences = (
            vertical.lines(
                unit.texts[lang],
                annotation_of(unit, lang),
                columns,
                {"id": str(number), "lang": lang},
                nested=False,
            )
            for number, unit in enumerate(survey, 1)
            for lang in langs
            if lang in unit.texts
        )
        write_lines(map("\n".join, sentences), stream)


def corpus_name(stem: str, lang: str) -> str:
    return re.sub("[^a-z0-9]", "_", f"{stem}_{lang}".lower())


def alignment(units: Iterable[Unit], stem: str, langs: Sequence[str]) -> Iterator[str]:
    """The lines that `cwb-align-encode` reads: each pair as two ranges of corpus positions."""
    yield "\t".join(f"{corpus_name(stem, lang).upper()}\ts" for lang in langs)
    starts = [0, 0]
    for unit in units:
        sizes = [len(annotation_of(unit, lang).words) for lang in langs]
        if all(sizes):
            yield "\t".join(f"{at}\t{at + n - 1}" for at, n in zip(starts, sizes, strict=True))
        starts = [at + size for at, size in zip(starts, sizes, strict=True)]


def _structures(layout: Layout) -> dict[str, list[str]]:
    found = {"s": {"id", "lang", "text"}}
    for kind, names in layout.regions.items():
        name = vertical.tag_name(kind)
        found.setdefault(name, set()).update(names - (set() if name == "region" else {"type"}))
    if layout.regions:
        found.setdefault(vertical.REGION, set()).update({"type", "words"}, *layout.regions.values())
    return {name: sorted(found[name]) for name in sorted(found, key=lambda n: (n != "s", n))}


def registry_entry(stem: str, lang: str, layouts: dict[str, Layout]) -> str:
    """`encode.sh` writes this anew, with the whole path of the data."""
    name = corpus_name(stem, lang)
    lines = [f'NAME "{stem}, {codes.name(lang)}"', f"ID {name}", f"HOME data/{name}"]
    lines += ['##:: charset = "utf8"', f'##:: language = "{codes.primary(lang)}"']
    lines += [f"ATTRIBUTE {column.lower()}" for column in layouts[lang].columns]
    for tag, names in _structures(layouts[lang]).items():
        lines += [f"STRUCTURE {tag}", *(f"STRUCTURE {tag}_{name}" for name in names)]
    lines += [f"ALIGNED {corpus_name(stem, other)}" for other in layouts if other != lang]
    return "\n".join([*lines, ""])


def commands(stem: str, layouts: dict[str, Layout]) -> Iterator[str]:
    """The lines of a shell script that runs in the folder of the files."""
    for lang, layout in layouts.items():
        name = corpus_name(stem, lang)
        flags = ["-f", f"{stem}.{lang}.vrt", "-R", f"registry/{name}"]
        flags += [flag for column in layout.columns[1:] for flag in ("-P", column.lower())]
        for tag, names in _structures(layout).items():
            flags += ["-S", "+".join([f"{tag}:{0 if tag == 's' else 2}", *names])]
        yield f"mkdir -p data/{name}"
        yield f'cwb-encode -xsB -c utf8 -d "$PWD/data/{name}" {shlex.join(flags)}'
        yield f"cwb-makeall -r registry {name.upper()}"
    if len(layouts) == 2:
        first, second = layouts
        for own, other, flag in ((first, second, ""), (second, first, " -R")):
            yield f"echo ALIGNED {corpus_name(stem, other)} >> registry/{corpus_name(stem, own)}"
            yield f"cwb-align-encode -r registry -D{flag} {shlex.quote(f'{stem}.align')}"
