"""What people have said about pairs of documents. It is kept with each upload's parameters."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from django.core.files.uploadedfile import TemporaryUploadedFile, UploadedFile

from formats import decoding
from formats.model import Document, File
from formats.options import Options
from formats.report import Report
from language.errors import BadInput
from language.text import CONTROLS
from uploads.models import Upload
from uploads.pairing import Decision, Names
from uploads.parameters import MAPPING_BYTES, Parameters


def in_force(
    upload: Upload, parameters: Parameters, heap: Mapping[str, Document], report: Report
) -> Iterator[Decision]:
    """The weightiest first: this review's, the mapping file's, then those of earlier uploads."""
    yield from _stated(parameters.confirmed, parameters.denied, "confirmed")
    if parameters.mapping_text:
        yield from _stated(_mapped(parameters.mapping_text, heap, report), (), "the mapping file")
    if upload.corpus:
        earlier = upload.corpus.uploads.filter(imported__isnull=False).order_by("-imported")
        for given in earlier.values_list("parameters", flat=True):
            yield from _stated(
                given.get("confirmed", ()), given.get("denied", ()), "confirmed before"
            )


def updated(
    parameters: Parameters, confirmed: Sequence[Names], denied: Sequence[Names]
) -> Parameters:
    """With further decisions, which replace any about the same two documents."""
    newer = {frozenset(names) for names in (*confirmed, *denied)}

    def merged(new: Sequence[Names], old: Sequence[Names]) -> list[Names]:
        return [*new, *(names for names in old if frozenset(names) not in newer)]

    lists = merged(confirmed, parameters.confirmed), merged(denied, parameters.denied)
    return parameters.model_copy(update={"confirmed": lists[0], "denied": lists[1]})


def carried_over(earlier: Mapping[str, object], parameters: Parameters) -> Parameters:
    """Reading an upload's files in another way forgets no decision about them."""
    old = Parameters.model_validate(
        {k: earlier[k] for k in ("confirmed", "denied") if k in earlier}
    )
    both = updated(old, parameters.confirmed, parameters.denied)
    return parameters.model_copy(update={"confirmed": both.confirmed, "denied": both.denied})


def mapping_text(file: "UploadedFile[bytes]") -> str:
    assert isinstance(file, TemporaryUploadedFile)  # FILE_UPLOAD_HANDLERS has no other kind.
    if (file.size or 0) > MAPPING_BYTES:
        raise BadInput(f"a mapping file has at most {MAPPING_BYTES:,} bytes", file.name)
    return read_mapping_file(File(file.name or "mapping", Path(file.temporary_file_path())))


def read_mapping_file(file: File) -> str:
    if decoding.head_of(file, 2) == b"PK" and b"\0" in decoding.head_of(file, 16):
        raise BadInput("save the mapping as CSV or plain text", file.name)
    encoding = decoding.encoding_of(file, Options(), Report())
    text = CONTROLS.sub("", file.path.read_text(encoding, errors="replace"))
    if not text.strip():
        raise BadInput("the mapping file is empty", file.name)
    return text


def _stated(
    confirmed: Iterable[Sequence[str]], denied: Iterable[Sequence[str]], reason: str
) -> Iterator[Decision]:
    yield from (Decision((one, other), reason) for one, other in confirmed)
    yield from (Decision((one, other), None) for one, other in denied)


def _mapped(text: str, heap: Mapping[str, Document], report: Report) -> list[Names]:
    from alignment.engine.pairing.mapping import read_mapping

    by_lang: dict[str, list[str]] = {}
    for name, document in heap.items():
        by_lang.setdefault(document.lang, []).append(name)
    # With two languages, a short name need only be unique within its own.
    sources, targets = by_lang.values() if len(by_lang) == 2 else ([*heap], [*heap])
    return read_mapping(text.split("\n"), "the mapping file", sources, targets, report)
