"""The zip container of DOCX, ODT and EPUB files, opened within the limits."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from formats.documents.source import Source
from formats.xml import Element, parse_bytes
from language.errors import BadInput


class Package:
    def __init__(self, archive: zipfile.ZipFile, source: Source) -> None:
        self._archive, self._source = archive, source
        # Packages made on Windows do not always spell a part's name as they refer to it.
        self._members = {
            member.filename.replace("\\", "/").lower(): member for member in archive.infolist()
        }

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def read(self, name: str) -> bytes:
        if name not in self:
            raise self._source.bad(f"the file is damaged: its part “{name[:80]}” is missing")
        return self._archive.read(self._members[name.lower()])

    def xml(self, name: str) -> Element:
        return self.parse(self.read(name), name)

    def parse(self, data: bytes, name: str) -> Element:
        try:
            return parse_bytes(data, name, self._source.options.limits)
        except BadInput as error:
            raise self._source.bad(f"in its part {name[:80]}, {error.cause}") from None


@contextmanager
def opened(source: Source) -> Iterator[Package]:
    limits = source.options.limits
    with zipfile.ZipFile(source.file.path) as archive:
        members = archive.infolist()
        if len(members) > limits.archive_members:
            raise source.past("archive_members", "the document has too many parts")
        # zipfile never gives more than the size that a member declares.
        if sum(member.file_size for member in members) > limits.unpacked_bytes:
            raise source.past("unpacked_bytes", "the document is too large when unpacked")
        if any(member.file_size > limits.converter_bytes for member in members):
            raise source.past("converter_bytes", "a part of the document is too large to convert")
        if any(member.flag_bits & 1 for member in members):
            raise source.encrypted()
        yield Package(archive, source)
