"""The one way in: from any uploaded files to memories, documents and bitexts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory

from formats import (
    delimited,
    documents,
    factored,
    jsonl,
    mo,
    moses,
    po,
    tmx,
    xces_bundles,
    xliff,
    xlsx,
)
from formats.annotated import reading as annotated
from formats.grouping import MosesGroup, group
from formats.model import Bitext, Document, File, Memory, Sentence
from formats.narrowing import narrow
from formats.options import Options
from formats.polyphraz import cpxm, cxm, mpm
from formats.report import Report
from formats.unpacking import Found, tolerating, unpack
from language import encodings, labels
from language.errors import BadInput

READERS: dict[str, Callable[[File, Options, Report], Memory]] = {
    "tmx": tmx.read,
    "xliff": xliff.read,
    "table": delimited.read,
    "xlsx": xlsx.read,
    "po": po.read,
    "mo": mo.read,
    "jsonl": jsonl.read,
    "cxm": cxm.read,
    "cpxm": cpxm.read,
    "mpm": mpm.read,
}


def read(
    files: Sequence[File], options: Options, report: Report
) -> Iterator[Memory | Document | Bitext]:
    """What the files hold, in their order. Read each item's stream before taking the next.

    A file that fails further in raises `BadInput` from its own stream; the next item can still be
    taken. If no file at all can be read, that is an error even with `skip_bad_files`.
    """
    if options.encoding:
        encodings.lookup(options.encoding)
    anything = False
    with TemporaryDirectory(prefix="corpushub-") as folder:
        found = unpack(files, Path(folder), options, report)
        for item in _items(group(found, options, report), Path(folder), options, report):
            anything = True
            yield item
    if not anything:
        name = files[0].name if files else None
        raise next(iter(report.bad_files), BadInput("there is no text to read", name))
    report.progress = 1.0


def _items(
    parts: list[Found | MosesGroup], folder: Path, options: Options, report: Report
) -> Iterator[Memory | Document | Bitext]:
    loose = [part for part in parts if isinstance(part, Found)]
    bundle = xces_bundles.Bundle(loose, folder, options, report)
    _refuse_halves(parts, options)
    ends = list(accumulate(map(_size, parts), initial=0))
    for part, start, end in zip(parts, ends, ends[1:], strict=False):
        report.stretch = (start / ends[-1], end / ends[-1])
        if isinstance(part, Found) and bundle.holds(part.file):
            yield from bundle.read(part.file)
        else:
            with tolerating(options, report):
                yield _item(part, options, report)
        report.advance(1, 1)


def _size(part: Found | MosesGroup) -> int:
    files = [part.file] if isinstance(part, Found) else part.files.values()
    return 1 + sum(file.path.stat().st_size for file in files if file.path.exists())


def _refuse_halves(parts: list[Found | MosesGroup], options: Options) -> None:
    """Loose plain text that was surely meant as a Moses pair must not pass for documents."""
    texts = [
        p.file for p in parts if isinstance(p, Found) and p.kind == "text" and not p.in_archive
    ]
    if options.documents or len(texts) < len(parts):
        return
    if len(texts) == 1 and len(options.langs) > 1:
        cause = "this is plain text in one language, not a translation memory or a table"
        raise BadInput(
            f"{cause}; add the other file of the pair, or name one language", texts[0].name
        )
    if len(texts) == 2 and not options.langs:
        cause = "the names of the two files do not tell their languages; name them, as in en,de"
        raise BadInput(cause, texts[0].name)


def _item(part: Found | MosesGroup, options: Options, report: Report) -> Memory | Document:
    if isinstance(part, MosesGroup) and part.kind == "cxm":
        memory = cxm.read_together(part.name, [*part.files.values()], options, report)
        return narrow(memory, options.langs, report)
    if isinstance(part, MosesGroup):
        return narrow(_moses(part, options, report), options.langs, report)
    if part.problem:
        raise part.problem
    if part.kind == "factored":
        # Unlike those of READERS, this file says nothing of itself: it takes options to read it.
        return narrow(factored.read(part.file, options, report), options.langs, report)
    if part.kind in READERS:
        return narrow(READERS[part.kind](part.file, options, report), options.langs, report)
    item = _document(part.file, part.kind, options, report)
    return narrow(item, options.langs, report) if isinstance(item, Memory) else item


def _moses(pair: MosesGroup, options: Options, report: Report) -> Memory:
    files = {lang: file for lang, file in pair.files.items() if lang in options.langs}
    if not options.langs or len(files) < min(2, len(options.langs)):
        files = pair.files
    for lang, file in pair.files.items():
        if lang not in files:
            report.note("warning", file.name, f"not read: {lang} was not asked for")
    if any(map(annotated.kind_of_file, files.values())):
        return annotated.read_sides(pair.name, files, options, report)
    return moses.read(pair.name, files, options, report)


def _document(file: File, kind: str, options: Options, report: Report) -> Memory | Document:
    asked = options.langs
    tagged = labels.in_path(file.name, asked)
    lang = asked[0] if len(asked) == 1 else tagged.lang if tagged else None

    def lang_of(sample: str) -> str:
        return lang or _identify(file, sample, asked)

    if kind in annotated.KINDS:
        return annotated.read(file, lang_of, options, report)
    if lang:
        options = replace(options, langs=(lang,))
    if lang and kind == "text" and options.factors:
        units = moses.read(file.name, {lang: file}, options, report).units
        sentences = (
            Sentence(unit.texts[lang], annotation=(unit.annotations or {}).get(lang))
            for unit in units
        )
        return Document(file.name, "factored", lang, sentences)
    return documents.read(file, kind, lang_of, options, report)


def _identify(file: File, sample: str, asked: Sequence[str]) -> str:
    from language.identify import identify

    # A document in a third language is still a document; whoever pairs them leaves it out.
    if lang := identify(sample, asked) or (identify(sample) if asked else None):
        return lang
    cause = "its language cannot be told; name it, or put its code in the file's name (a.de.txt)"
    raise BadInput(cause, file.name)
