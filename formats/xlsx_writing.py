"""Writing Excel workbooks."""

import re
import zipfile
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from typing import BinaryIO

from formats.model import Unit
from formats.output import escape, write_lines
from language.errors import BadInput

SHEET_ROWS = 2**20
_CELL_CHARACTERS = 32_767
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def write(units: Iterable[Unit], langs: Sequence[str], stream: BinaryIO) -> None:
    """Written here because openpyxl stamps the time, and takes a leading `=` for a formula."""
    rows = ([unit.texts.get(lang, "") for lang in langs] for unit in units)
    sheets = 0
    with zipfile.ZipFile(stream, "w") as package:
        while (first := list(islice(rows, 1))) or not sheets:
            sheets += 1
            entry = _entry(f"xl/worksheets/sheet{sheets}.xml")
            with package.open(entry, "w") as part:
                part.write(f'<worksheet xmlns="{_MAIN}"><cols>'.encode())
                part.write(b'<col min="1" max="%d" width="80" customWidth="1"/>' % len(langs))
                part.write(b"</cols><sheetData>")
                sheet = chain([langs], first, islice(rows, SHEET_ROWS - 2))
                write_lines(map(_row, sheet), part)
                part.write(b"</sheetData></worksheet>")
        for name, content in _parts(range(1, sheets + 1)).items():
            package.writestr(_entry(name), content)


def _entry(name: str) -> zipfile.ZipInfo:
    entry = zipfile.ZipInfo(name)
    entry.compress_type = zipfile.ZIP_DEFLATED
    return entry


def _row(cells: Sequence[str]) -> str:
    row = "<row>"
    for text in cells:
        if len(text) > _CELL_CHARACTERS:
            limit = f"an Excel cell holds {_CELL_CHARACTERS:,} characters"
            raise BadInput(f"“{text[:40]}…” is too long: {limit}; choose another format")
        guarded = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text) if "_x" in text else text
        row += f'<c t="inlineStr"><is><t>{escape(guarded)}</t></is></c>'
    return row + "</row>"


def _parts(sheets: range) -> dict[str, str]:
    def each(template: str) -> str:
        return "".join(template.format(number) for number in sheets)

    relations = f'<Relationships xmlns="{_PACKAGE}/relationships">{{}}</Relationships>'
    relation = f'<Relationship Id="rId{{0}}" Type="{_RELATIONS}/{{1}}" Target="{{2}}"/>'
    return {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="rels"'
        ' ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>'
        + each(
            f'<Override PartName="/xl/worksheets/sheet{{}}.xml"'
            f' ContentType="{_TYPE}.worksheet+xml"/>'
        )
        + "</Types>",
        "_rels/.rels": relations.format(relation.format(1, "officeDocument", "xl/workbook.xml")),
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}"><sheets>'
        + each('<sheet name="Sheet{0}" sheetId="{0}" r:id="rId{0}"/>')
        + "</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": relations.format(
            each(relation.format("{0}", "worksheet", "worksheets/sheet{0}.xml"))
        ),
    }
