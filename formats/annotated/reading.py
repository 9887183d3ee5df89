"""CoNLL-U and vertical files: one language, several in turn, or a file for each."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, islice, zip_longest

from formats import decoding
from formats.annotated import conllu, cwb
from formats.annotated.conllu import Entry
from formats.model import Document, File, Memory, Sentence, Unit
from formats.options import Options
from formats.report import Report
from formats.segments import Segments
from language import labels
from language.errors import BadInput

KINDS = ("conllu", "vertical")
_SURVEYED = 50


def kind_of(name: str, text: str) -> str | None:
    """`text` is the start of the file."""
    if conllu.recognises(text) or name.lower().endswith(".conllu"):
        return "conllu"
    return "vertical" if cwb.recognises(text) or name.lower().endswith(".vrt") else None


def kind_of_file(file: File) -> str | None:
    return kind_of(file.name, decoding.glimpse(decoding.head_of(file)))


def read(
    file: File, lang_of: Callable[[str], str], options: Options, report: Report
) -> Memory | Document:
    """`lang_of` gets a sample of the text, if the file does not state its language."""
    kind, entries = kind_of_file(file) or "", _entries(file, options, report)
    if not (first := list(islice(entries, _SURVEYED))):
        raise BadInput("the file has no sentences", file.name)
    stated = list(dict.fromkeys(entry.lang for entry in first if entry.lang))
    if len(stated) > 1:
        units = _in_turn(chain(first, entries), Segments(file.name, options, report))
        return Memory(file.name, kind, stated[0], units)
    sample = " ".join(entry.sentence.text for entry in first)
    lang = stated[0] if stated and len(options.langs) != 1 else lang_of(sample)
    return Document(file.name, kind, lang, (entry.sentence for entry in chain(first, entries)))


def read_sides(name: str, files: Mapping[str, File], options: Options, report: Report) -> Memory:
    """The files' sentences translate each other in order, as the lines of Moses files do."""
    kinds = {file: kind_of_file(file) for file in files.values()}
    if plain := [file for file, kind in kinds.items() if not kind]:
        cause = "this is not CoNLL-U or a vertical file, as its partner is; read them as documents"
        raise BadInput(cause, plain[0].name)

    def units() -> Iterator[Unit]:
        sides = (_entries(file, options, report) for file in files.values())
        for count, row in enumerate(zip_longest(*sides)):
            if None in row:
                short = list(files.values())[row.index(None)]
                cause = f"the file ends after {count:,} sentences, and its partner has more"
                raise BadInput(f"{cause}; to have them aligned, read them as documents", short.name)
            yield _unit({lang: entry.sentence for lang, entry in zip(files, row, strict=True)})

    return Memory(name, next(iter(kinds.values())) or "", next(iter(files)), units())


def _entries(file: File, options: Options, report: Report) -> Iterator[Entry]:
    segments = Segments(file.name, options, report)
    with decoding.open_text(file, options, report) as stream:
        lines = _in_sentences(segments.lines(stream), segments)
        if kind_of_file(file) == "conllu":
            entries = conllu.read(lines)
        else:
            head = decoding.glimpse(decoding.head_of(file))
            if not (columns := options.factors or cwb.declared_columns(head)):
                what = "the columns are read as word, pos and lemma; name the factors for others"
                segments.note("warning", what)
            entries = cwb.read(lines, columns or cwb.DEFAULT_COLUMNS)
        try:
            for entry in entries:
                segments.clean(entry.sentence.text, entry.line)
                if entry.empty_nodes:
                    segments.note("skipped", "an empty node", entry.line, entry.empty_nodes)
                if entry.stated not in ("", entry.sentence.text):
                    what = "a sentence's text is not that of its words, which are used instead"
                    segments.note("repaired", what, entry.line)
                if entry.sentence.text:
                    yield entry._replace(lang=labels.declared(entry.lang) or "")
        except BadInput as error:
            raise BadInput(error.cause, file.name, error.line) from None


def _in_sentences(lines: Iterable[str], segments: Segments) -> Iterator[str]:
    """Refuse a file without ends of sentences before it fills the memory."""
    size, most = 0, 16 * segments.options.limits.segment_bytes
    for number, line in enumerate(lines, 1):
        ends = not line.strip() or line.lstrip().startswith(("</s", "1\t"))
        if (size := 0 if ends else size + len(line)) > most:
            raise segments.too_long(number)
        yield line


def _in_turn(entries: Iterable[Entry], segments: Segments) -> Iterator[Unit]:
    """A unit ends where the id changes, or a language comes again."""
    sides: dict[str, Sentence] = {}
    key, line = "", 0
    for entry in entries:
        if not entry.lang:
            segments.note("skipped", "a sentence without a known language", entry.line)
            continue
        if sides and (entry.unit != key or entry.lang in sides):
            if segments.keeps(dict.fromkeys(sides, ""), line):
                yield _unit(sides)
            sides = {}
        sides[entry.lang], key, line = entry.sentence, entry.unit, entry.line
    if sides and segments.keeps(dict.fromkeys(sides, ""), line):
        yield _unit(sides)


def _unit(sides: Mapping[str, Sentence]) -> Unit:
    annotations = {lang: side.annotation for lang, side in sides.items() if side.annotation}
    return Unit({lang: side.text for lang, side in sides.items()}, annotations=annotations or None)
