"""The formats that `formats.writing` has a writer for."""

from formats.writing import WRITERS
from selections.exports.archive import Archive
from selections.exports.options import Options
from selections.exports.sections import Section


def write(archive: Archive, section: Section, options: Options) -> None:
    # A workbook is itself a zip file, which is written with seeks.
    path = archive.scratch / "units"
    with path.open("wb") as file:
        WRITERS[options.format](section.units(), section.langs, file)
    archive.move(f"{section.name}.{options.format}", path)
