"""`logs/<upload>.log`: the tools, parameters and warnings of the conversion that is committed."""

import json
import platform
from collections.abc import Iterator, Mapping
from importlib.metadata import version
from typing import Any

from alignment.editor.keeping import UPLOAD_NOTE
from corpora.store import layout
from jobs.models import Job
from jobs.running import Running
from language.text import clean
from uploads.models import Upload
from uploads.parameters import Parameters

# These are long, or may name a private corpus. The lines on alignment say what came of them.
_TOLD_APART = {"lexicon", "mapping_text", "confirmed", "denied"}
WARNING = "Warning: "
TOOLS = ("corpushub", "lxml", "charset-normalizer", "sentencex", "pdfminer.six", "python-docx")


def text(upload: Upload, parameters: Parameters, running: Running) -> bytes:
    tools = [f"Python {platform.python_version()}", *(f"{name} {version(name)}" for name in TOOLS)]
    given = parameters.model_dump(mode="json", exclude_defaults=True, exclude=_TOLD_APART)
    given |= parameters.provenance(upload.target)
    record = running.record()
    lines = [
        _first_line(running.job),
        f"By: {running.viewer.user}",
        f"Tools: {', '.join(tools)}",
        f"Parameters: {json.dumps(given, ensure_ascii=False)}",
        *(f"File: {o.name} ({o.size:,} bytes, SHA-256 {o.sha256})" for o in upload.originals.all()),
        *_alignment(running.result.get("pairing")),
        *(f"Read: {line}" for line in dict.fromkeys(record["log"].splitlines())),
        *(WARNING + clean(warning) for warning in record["warnings"]),
    ]
    return "".join(f"{line}\n" for line in lines).encode()


def _alignment(pairing: Mapping[str, Any] | None) -> Iterator[str]:
    if pairing:
        yield UPLOAD_NOTE + pairing["how"]
        for pair in pairing["pairs"]:
            yield "Paired: {source} with {target} ({reason}, {confidence:.2f})".format(**pair)


def read(upload: Upload, commit: str | None = None) -> str | None:
    """None means that the upload is not in the corpus, now or at `commit`."""
    with upload.target.repository() as repository:
        blob = repository.find(commit or repository.head(), layout.log_path(upload.number))
        return repository.read(blob).decode() if blob else None


def warnings(log: str) -> list[str]:
    lines = log.split("\n")
    return [line.removeprefix(WARNING) for line in lines if line.startswith(WARNING)]


def is_committed(upload: Upload, job: Job) -> bool:
    return (read(upload) or "").startswith(_first_line(job))


def _first_line(job: Job) -> str:
    return f"Job: {job.pk}"
