"""A mapping file: the names of two documents a line, with a tab, comma or semicolon between."""

import csv
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from formats.report import Report
from language.errors import BadInput


def read_mapping(
    lines: Iterable[str], file: str, sources: Sequence[str], targets: Sequence[str], report: Report
) -> list[tuple[str, str]]:
    """The source and target of each line, by their names in the heap.

    The columns may stand in either order. A name may lack its folders or its extension, as long as
    it fits one document. Lines that name no such pair, such as a header, are reported.
    """
    sides = _index(sources), _index(targets)
    pairs: dict[tuple[str, str], None] = {}
    for number, line in enumerate(lines, 1):
        if not line.strip('\ufeff \t\r\n,;"'):
            continue
        found = next(_readings(line.lstrip("\ufeff"), sides), None)
        if found is None:
            report.note("skipped", file, "lines that do not name two of the documents", number)
            continue
        for names in found:
            if len(names) > 1:
                cause = f"a name fits both {names[0]} and {names[1]}; give its folder too"
                raise BadInput(cause, file, number)
        pairs[found[0][0], found[1][0]] = None
    if not pairs:
        raise BadInput(
            "no line names a document in each language; "
            "write two names a line, with a tab, comma or semicolon between them",
            file,
        )
    return list(pairs)


def _readings(
    line: str, sides: Sequence[dict[str, list[str]]]
) -> Iterator[tuple[list[str], list[str]]]:
    for separator in "\t;,":
        try:
            row = next(csv.reader([line.strip()], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            continue
        cells = [_key(cell) for cell in row if cell.strip()][:2]
        for names in (cells, cells[::-1]) if len(cells) == 2 else ():
            if names[0] in sides[0] and names[1] in sides[1]:
                yield sides[0][names[0]], sides[1][names[1]]


def _key(name: str) -> str:
    name = unicodedata.normalize("NFC", name.strip()).casefold()
    return name.replace("\\", "/").removeprefix("./").lstrip("/")


def _index(names: Sequence[str]) -> dict[str, list[str]]:
    """The documents that each way to write a name fits. A whole name fits only its own."""
    short, whole = defaultdict(list), defaultdict(list)
    for name in dict.fromkeys(names):
        whole[_key(name)].append(name)
        steps = _key(name).split("/")
        tails = ["/".join(steps[start:]) for start in range(len(steps))]
        for key in {*tails, *(tail.rpartition(".")[0] for tail in tails)}:
            short[key].append(name)
    return short | whole
