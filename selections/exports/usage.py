"""The lines of code that fetch an export and load it."""

import shlex
from collections.abc import Sequence

from corpora.store import layout
from language import codes

# Each is filled in with the folder, the first section's path without its ending, and the languages.
_PYTHON = {
    "moses": 'pairs = zip(*(open(f"{stem}.{{lang}}", encoding="utf-8") for lang in {langs}))',
    "tsv": 'pairs = (line[:-1].split("\\t") for line in open("{stem}.tsv", encoding="utf-8"))',
    "tmx": 'from translate.storage import tmx; units = tmx.tmxfile.parsefile("{stem}.tmx").units',
    "xliff": (
        "from translate.storage import xliff; "
        'units = xliff.xlifffile.parsefile("{stem}.xliff").units'
    ),
    "xlsx": 'import openpyxl; rows = openpyxl.load_workbook("{stem}.xlsx").active.values',
    "jsonl": 'import datasets; data = datasets.load_dataset("./{folder}")',
    "parquet": 'import datasets; data = datasets.load_dataset("./{folder}")',
}


def fetch(url: str, file: str, *, token: bool) -> str:
    header = ' -H "Authorization: Bearer $CORPUSHUB_TOKEN"' if token else ""
    name, folder = shlex.quote(file), shlex.quote(_folder(file))
    return f"curl -f{header} -o {name} {shlex.quote(url)} && python3 -m zipfile -e {name} {folder}"


def load(format: str, file: str, langs: Sequence[str], section: str) -> tuple[str, str] | None:
    """The language of the line, and the line."""
    folder = _folder(file)
    if format != "xces" and format not in _PYTHON:
        return None
    if format != "xces":
        line = _PYTHON[format].format(folder=folder, stem=f"{folder}/{section}", langs=list(langs))
        return "Python", line
    if len(langs) == 1:
        return None
    first, second = map(codes.folder, layout.in_folder_order(*langs))
    links = f"{folder}/{layout.pair_folder(*langs)}.xml"
    return (
        "the shell",
        f"opus_read -d corpus -s {first} -t {second} -p raw -af {links} -dl {folder} -wm moses",
    )


def _folder(file: str) -> str:
    return file.removesuffix(".zip")
