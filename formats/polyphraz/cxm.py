"""CXM: sentences in one or more languages. Those with one id translate each other."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import groupby
from typing import BinaryIO

from formats import xml
from formats.model import File, Memory, Unit
from formats.options import Options
from formats.polyphraz import polyphrases as common
from formats.polyphraz.polyphrases import Polyphrase, Proposal, element
from formats.report import Report
from formats.segments import Segments
from language.text import clean

_BY_FIRST_SIGHT = """
    SELECT * FROM (SELECT *, rowid AS place, min(rowid) OVER (PARTITION BY name) AS first FROM said)
    ORDER BY first, place
"""


def read(file: File, options: Options, report: Report) -> Memory:
    return read_together(file.name, [file], options, report)


def read_together(name: str, files: Sequence[File], options: Options, report: Report) -> Memory:
    found = _assembled(files, options, report)
    return common.as_memory("cxm", found, Segments(name, options, report))


def read_polyphrases(file: File, options: Options, report: Report) -> Iterator[Polyphrase]:
    return _assembled([file], options, report)


def only_language(file: File, options: Options) -> str | None:
    """The file's language, if it has just one."""
    found = None
    for _, lang, *_ in _rows(file, options, Report()):
        if found and lang != found:
            return None
        found = lang
    return found


def _assembled(files: Sequence[File], options: Options, report: Report) -> Iterator[Polyphrase]:
    """A sentence's translations may stand anywhere, so all are sorted in a temporary file."""
    with closing(sqlite3.connect("", check_same_thread=False)) as store:
        store.execute("CREATE TABLE said (name, lang, line, text, id, author, version)")
        for file in files:
            rows = _rows(file, options, report)
            store.executemany("INSERT INTO said VALUES (?, ?, ?, ?, ?, ?, ?)", rows)
        for name, group in groupby(store.execute(_BY_FIRST_SIGHT), key=lambda row: row[0]):
            polyphrase = Polyphrase(name, {})
            for _, lang, line, *fields, _, _ in group:
                polyphrase.proposals.setdefault(lang, []).append(Proposal(*fields))
                polyphrase.line = polyphrase.line or line
            yield polyphrase


def _rows(
    file: File, options: Options, report: Report
) -> Iterator[tuple[str, str, int | None, str, str, str, str]]:
    segments = Segments(file.name, options, report)
    for sentence in xml.Stream(file, ["sentence"], options, report):
        # In the paper's example, a sentence with the id holds one with the language.
        if any(xml.local(child.tag) == "sentence" for child in sentence):
            continue
        names = (one.get("sentence-id") for one in (sentence, *sentence.iterancestors()))
        if not (name := clean(next(filter(None, names), ""))):
            raise segments.error("a <sentence> has no sentence-id", sentence.sourceline)
        if lang := common.language_of(sentence, segments):
            if not (proposals := common.proposals_in(sentence, segments)):
                segments.note("warning", "a <sentence> has no text", sentence.sourceline)
            for proposal in proposals:
                yield name, lang, sentence.sourceline, *proposal


def write(units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO) -> None:
    records = ((one, "\n".join(_sentences(one))) for one in common.of_units(units, langs))
    common.write_document(records, "sentences", "corpus", stream)


def _sentences(polyphrase: Polyphrase) -> Iterator[str]:
    for lang, proposals in polyphrase.proposals.items():
        segments = (
            common.proposal_element("segment", proposal, {"segment-id": str(number)})
            for number, proposal in enumerate(proposals, 1)
        )
        about = {"sentence-id": polyphrase.id, "xml:lang": lang}
        yield element("sentence", about, "".join(segments))
