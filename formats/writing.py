"""The formats that units can be written in. The same units always give the same bytes."""

from collections.abc import Callable, Iterable, Sequence
from typing import BinaryIO

from formats import delimited, factored, jsonl, moses, po, tmx, xliff, xlsx_writing
from formats.annotated import conllu, cwb, pltmx
from formats.model import Unit
from formats.polyphraz import cpxm, cxm, mpm

Writer = Callable[[Iterable[Unit], Sequence[str], BinaryIO], None]

WRITERS: dict[str, Writer] = {
    "tsv": delimited.write_tsv,
    "text": moses.write_text,
    "tmx": tmx.write,
    "xliff": xliff.write,
    "jsonl": jsonl.write,
    "factored": factored.write,
    "atmx": tmx.write_annotated,
    "pltmx": pltmx.write,
    "conllu": conllu.write,
    "cwb": cwb.write,
    "csv": delimited.write_csv,
    "xlsx": xlsx_writing.write,
    "po": po.write,
    "cxm": cxm.write,
    "cpxm": cpxm.write,
    "mpm": mpm.write,
}
# These write words, so text should be annotated first.
ANNOTATED = ("factored", "atmx", "pltmx", "conllu", "cwb")
# Moses is a file a language, so its writer takes a stream for each.
write_moses = moses.write
