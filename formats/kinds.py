"""Telling a file's kind from its content. Its name only settles what the content leaves open."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

from formats import containers, decoding, delimited, documents, jsonl, mo, po, xml
from formats.annotated import reading as annotated
from formats.model import File
from formats.options import Options
from formats.polyphraz import files as polyphraz
from language.errors import BadInput

CONTAINERS = ("zip", "tar", *containers.COMPRESSIONS)
_COMPRESSED = {"gzip": rb"\x1f\x8b", "bzip2": rb"BZh\d(?:1AY&SY|\x17rE8P)", "xz": rb"\xfd7zXZ\x00"}
_ROOTS = {"tmx": "tmx", "xliff": "xliff", "cesalign": "xces", "linkgrp": "xces"}
_NOT_READ = {
    b"7z\xbc\xaf": "a 7z archive; pack the files as zip",
    b"Rar!\x1a": "a RAR archive; pack the files as zip",
    b"\x28\xb5\x2f\xfd": "a Zstandard file; compress it with gzip or xz",
    b"SQLite format 3": "a database; export the memory from its tool as TMX",
    b"PAR1\x15": "a Parquet file; save it as JSON Lines or TSV",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as XLSX without a password",
}
_PROMISES = dict.fromkeys((".xlf", ".xliff", ".sdlxliff", ".mqxliff"), "XLIFF")
_PROMISES |= {".tmx": "TMX", ".xlsx": "an Excel workbook", ".mo": "an MO catalog"}
_PROMISES |= dict.fromkeys((".zip", ".tar", ".tgz"), "an archive")
_BY_NAME = {".po": "po", ".jsonl": "jsonl", ".ndjson": "jsonl"}


def kind_of(file: File, options: Options, alone: bool = False) -> str:
    """`alone` says that the file is the whole upload, so that it cannot be half of a pair."""
    head = decoding.head_of(file)
    text = decoding.glimpse(head)
    if not text.strip() and len(head) == file.path.stat().st_size:
        raise BadInput("the file is empty", file.name)
    if kind := _binary_kind(file, head, options) or _ROOTS.get(root := xml.root_name(head) or ""):
        return kind
    if kind := annotated.kind_of(file.name, text):
        return kind
    if not options.xpath and (kind := polyphraz.kind_of(head)):
        return kind
    if (kind := documents.kind_of(file, head)) is None:
        known = next((what for start, what in _NOT_READ.items() if head.startswith(start)), None)
        cause = f"this is {known}" if known else "this is binary data, not a format that is read"
        raise BadInput(cause, file.name)
    suffix = PurePosixPath(file.name).suffix.lower()
    if kind not in ("text", "html", "xml"):
        return kind
    if kind == "text" or is_fragment(text):
        kind = _line_kind(text, suffix, options, alone) or kind
    if suffix in _PROMISES and kind in ("text", "html", "xml"):
        found = f"its root element is <{root}>" if root else "it is plain text"
        raise BadInput(f"this is not {_PROMISES[suffix]}, as its name says: {found}", file.name, 1)
    return kind


def is_fragment(text: str) -> bool:
    """Whether text that starts with a tag may be lines with inline markup, not a document."""
    return not re.match(r"\s*<(?:\?xml|!doctype|!--|html|head)", text, re.IGNORECASE)


def _binary_kind(file: File, head: bytes, options: Options) -> str | None:
    if head[:4] in mo.BYTE_ORDERS:
        return "mo"
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zipped_kind(file, head, options)
    if containers.is_tar(head):
        return "tar"
    return next((kind for kind, start in _COMPRESSED.items() if re.match(start, head)), None)


def _zipped_kind(file: File, head: bytes, options: Options) -> str:
    try:
        with containers.open_zip(file, containers.Budget(options.limits)) as archive:
            names = set(archive.namelist())
    except containers.Overflow:
        raise
    except BadInput:
        names = set()
    if "xl/workbook.xml" in names:
        return "xlsx"
    if kind := documents.kind_of(file, head):
        return kind
    if {"mimetype", "content.xml"} <= names or names & {"ppt/presentation.xml", "xl/workbook.bin"}:
        cause = "this kind of office file is not read; save it as XLSX, CSV, DOCX or PDF"
        raise BadInput(cause, file.name)
    return "zip"


def _line_kind(text: str, suffix: str, options: Options, alone: bool) -> str | None:
    if po.recognises(text):
        return "po"
    if jsonl.recognises(text):
        return "jsonl"
    if re.match(r'\s*\[\s*\{\s*"', text):
        return "jsonl"
    if suffix in _BY_NAME:
        return _BY_NAME[suffix]
    if options.factors and alone and len(options.langs) != 1 and "\t" in text:
        return "factored"
    return "table" if _is_table(text[: 2**14], suffix, options, alone) else None


def _is_table(text: str, suffix: str, options: Options, alone: bool) -> bool:
    named = suffix in (".csv", ".tsv", ".tab") or bool(options.columns)
    if options.documents and not named:
        return False
    several = len(options.langs) > 1
    dialect = delimited.sniff(text, options if several else replace(options, langs=()))
    if dialect is None:
        return named and alone
    if named or (dialect.headed and dialect.regularity > 0.45):
        return True
    if dialect.delimiter in ("\t", delimited.FAST_ALIGN) and len(options.langs) != 1:
        return dialect.regularity >= (0.5 if alone else 0.9)
    return alone and several and dialect.regularity >= 0.7
