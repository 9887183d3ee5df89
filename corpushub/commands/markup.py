"""`corpushub markup`: take inline tags out of lines, and put them back into their translation."""

import argparse
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from corpushub.commands.convert import local_file
from formats.limits import Limits
from formats.options import Options
from formats.output import escape
from formats.report import Report
from language import codes
from language.errors import BadInput
from workbench.engines.base import Output
from workbench.engines.command import read_trace
from workbench.markup import words
from workbench.markup.aligning import Aligner
from workbench.markup.lines import Line, parse
from workbench.markup.restoring import Restorer
from workbench.markup.scanning import ENTITY, decode
from workbench.scoring.files import read_together

_XML_ENTITY = r"&(?:#\d+|#x[\da-fA-F]+|amp|lt|gt|quot|apos);"
_UNESCAPED = re.compile(rf"(?!{_XML_ENTITY})(?:{ENTITY.pattern}|&)|<|(?<=\]\])>")


def configure(parser: argparse.ArgumentParser) -> None:
    steps = parser.add_subparsers(title="steps", dest="step", required=True, metavar="STEP")
    strip = steps.add_parser("strip", help="print the lines without their tags")
    restore = steps.add_parser("restore", help="print the translated lines with the tags put back")
    for step in (strip, restore):
        add = step.add_argument
        add("file", type=Path, metavar="FILE", help="lines with XLIFF inline tags")
        add("--langs", default="", metavar="en,cs", help="the source's and translation's language")
        add("--encoding", metavar="E", help="the files' encoding, where the guess is wrong")
        add("--urls", action="store_true", help="treat web and mail addresses as tags")
    strip.add_argument("--tokenise", action="store_true", help="print Moses tokens")
    strip.add_argument("--lowercase", action="store_true", help="print small letters")
    add = restore.add_argument
    add("translated", type=Path, metavar="TRANSLATED", help="plain, or with a Moses phrase trace")
    add("--recase", action="store_true", help="give capitals by the source's example")
    add(
        "--detokenise",
        action=argparse.BooleanOptionalAction,
        help="join Moses tokens (default: where a trace shows that FILE was tokenised on its way)",
    )


def run(arguments: argparse.Namespace) -> None:
    # Moses falls back on the rules for English too.
    source, target, *_ = *codes.parse_list(arguments.langs), "en", "en"
    paths = [arguments.file, *([arguments.translated] if arguments.step == "restore" else [])]
    options = Options(
        codes.parse_list(arguments.langs), arguments.encoding, limits=Limits.from_environment()
    )
    report = Report()
    with ExitStack() as stack:
        texts = read_together([local_file(path, stack) for path in paths], None, options, report)
    raw = arguments.step == "strip" and not arguments.tokenise
    lines = list(_parsed(texts[0], str(arguments.file), arguments.urls, raw))
    if arguments.step == "strip":
        printed = [words.tokenise(line.text, source) if not raw else line.text for line in lines]
        printed = list(map(words.lowercase, printed)) if arguments.lowercase else printed
    else:
        printed = list(_restored(lines, texts[1], (source, target), arguments, report))
    for warning in report.warnings():
        print(f"warning: {warning}", file=sys.stderr)
    sys.stdout.writelines(f"{line}\n" for line in printed)


def _parsed(texts: list[str], name: str, urls: bool, raw: bool) -> Iterator[Line]:
    for number, text in enumerate(texts, 1):
        try:
            yield parse(text, urls=urls, raw=raw)
        except BadInput as error:
            raise BadInput(error.cause, name, number) from None


def _restored(
    lines: list[Line],
    translated: list[str],
    langs: tuple[str, str],
    arguments: argparse.Namespace,
    report: Report,
) -> Iterator[str]:
    outputs = [found if (found := read_trace(t)).phrases else Output(t) for t in translated]
    pairs = list(zip(lines, outputs, strict=True))
    tokens = [_counted(line, output, langs[0]) for line, output in pairs]
    detokenise = arguments.detokenise
    if detokenise is None:
        detokenise = any(
            spans and len(spans) > len(words.by_spaces(line.text))
            for line, spans in zip(lines, tokens, strict=True)
        )
    aligner = Aligner((line.text, decode(output.text)) for line, output in pairs)
    restorer = Restorer(aligner, langs[1] if detokenise else None, arguments.recase, _as_xml)
    for number, ((line, output), spans) in enumerate(zip(pairs, tokens, strict=True), 1):
        if output.phrases and spans is None:
            what = "the trace does not fit the source's words, so tags may be misplaced"
            report.note("warning", str(arguments.translated), what, number)
        if detokenise:
            _tighten(line)
        yield restorer.restore(line, output, spans)


def _counted(line: Line, output: Output, lang: str) -> list[words.Span] | None:
    """The source's tokens, split in the way that gives as many as the trace counts."""
    if not output.phrases:
        return None
    count = max(phrase.source.stop for phrase in output.phrases)
    if len(spans := words.by_spaces(line.text)) >= count:
        return spans
    ways = (words.by_moses(line.text, lang), words.by_spaces_and_tags(line))
    return next((spans for spans in ways if len(spans) == count), None)


def _tighten(line: Line) -> None:
    """The spaces on both sides of a tag in a tokenised source are not the author's."""
    for tag in line.tags:
        if tag.role == "start" and tag.right == "space" and tag.left in ("space", "none"):
            tag.right = "word"
        if tag.role == "end" and tag.left == "space" and tag.right in ("space", "none"):
            tag.left = "word"


def _as_xml(text: str) -> str:
    """A translation may have XML's escapes already, or not."""
    return _UNESCAPED.sub(lambda found: escape(decode(found[0])), text)
