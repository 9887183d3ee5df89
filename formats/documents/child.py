"""The converter's child process. It ends when its parent closes the pipe."""

import json
import logging
import pickle
import resource
import signal
import sys
import warnings
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from lxml import etree

from formats.documents.registry import CONVERTED
from formats.documents.source import Source
from formats.limits import Limits
from formats.model import File
from formats.report import Report
from language.errors import BadInput


def serve() -> None:
    answers, sys.stdout = sys.stdout, sys.stderr
    # The libraries remark on every oddity of a file, in words that mean nothing to its owner.
    logging.disable()
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    while True:
        try:
            kind, name, path, options, spool = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        answer = _answer(kind, Source(File(name, path), options, Report()), Path(spool))
        print(json.dumps(answer), file=answers, flush=True)


def _answer(kind: str, source: Source, spool: Path) -> dict[str, Any]:
    import_module(CONVERTED[kind].module)
    before = resource.getrlimit(resource.RLIMIT_AS)
    try:
        try:
            _cap(source.options.limits, before[1])
            with spool.open("w", encoding="utf-8") as output:
                output.writelines(json.dumps(text) + "\n" for text in paragraphs(kind, source))
        finally:
            resource.setrlimit(resource.RLIMIT_AS, before)
            signal.alarm(0)
    except MemoryError:
        return {"memory": True}
    except BadInput as error:
        return {"cause": error.cause, "line": error.line}
    findings = source.report.findings.values()
    return {"findings": [(found.kind, found.what, found.count, found.lines) for found in findings]}


def paragraphs(kind: str, source: Source) -> Iterable[str]:
    """Run a reader. On a damaged file, parsers fail with every exception there is."""
    reader = CONVERTED[kind]
    read = import_module(reader.module).read
    try:
        yield from read(source)
    except Exception as error:
        if _lacks_memory(error):
            raise MemoryError from error
        if isinstance(error, BadInput):
            raise
        detail = str(error).strip("'\"")[:120] or type(error).__name__
        raise source.bad(f"the {reader.title} file is damaged or cut off ({detail})") from error


def _lacks_memory(error: BaseException | None) -> bool:
    """libxml2 reports a failed allocation as a fault of the file, which readers pass on."""
    if isinstance(error, etree.ParseError) and error.code == etree.ErrorTypes.ERR_NO_MEMORY:
        return True
    return error is not None and (
        isinstance(error, MemoryError) or _lacks_memory(error.__context__)
    )


def _cap(limits: Limits, hard: int) -> None:
    # The parent keeps the time. The alarm ends a child whose parent has been killed.
    signal.alarm(min(limits.converter_seconds + 5, 2**31 - 1))
    # Some systems refuse to cap memory, or have a lower cap already.
    with suppress(ValueError, OSError, OverflowError):
        resource.setrlimit(resource.RLIMIT_AS, (limits.converter_bytes, hard))
