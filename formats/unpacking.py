"""From uploaded files to the files inside them, each with its kind."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import NamedTuple

from formats import containers, kinds
from formats.containers import Budget, Overflow
from formats.model import File
from formats.options import Options
from formats.report import Report
from language.errors import BadInput

_LITTER = re.compile(
    r"/(?:(?:__MACOSX|\.git|\.svn)/|(?:\._|~\$|\.~lock\.)[^/]*$"
    r"|(?:\.DS_Store|\.git\w+|Thumbs\.db|desktop\.ini)$)",
    re.IGNORECASE,
)


class Found(NamedTuple):
    """A file that cannot be read has a `problem`, which matters only if the file is wanted."""

    file: File
    kind: str
    in_archive: bool
    problem: BadInput | None = None


@contextmanager
def tolerating(options: Options, report: Report) -> Iterator[None]:
    """Leave out the file that fails in this block, if the person has agreed to that."""
    try:
        yield
    except BadInput as error:
        if not options.skip_bad_files or isinstance(error, Overflow):
            raise
        report.bad_files.append(error)


def unpack(files: Sequence[File], folder: Path, options: Options, report: Report) -> list[Found]:
    limits = options.limits
    if sum(file.path.stat().st_size for file in files) > limits.upload_bytes:
        raise limits.refusal("upload_bytes", "the upload is too large", files[0].name)
    unpacker = _Unpacker(folder, options, report)
    for file in files:
        unpacker.add(file, depth=0, in_archive=False, alone=len(files) == 1)
    return unpacker.found


class _Unpacker:
    def __init__(self, folder: Path, options: Options, report: Report) -> None:
        self.found: list[Found] = []
        self._paths = (folder / str(number) for number in count())
        self._options, self._report = options, report
        self._budget = Budget(options.limits)

    def add(self, file: File, depth: int, in_archive: bool, alone: bool) -> None:
        before = len(self.found)
        try:
            kind = kinds.kind_of(file, self._options, alone)
            if kind in kinds.CONTAINERS:
                self._open(file, kind, depth + 1, in_archive, alone)
            else:
                self.found.append(Found(file, kind, in_archive))
        except Overflow:
            raise
        except BadInput as error:
            self.found[before:] = [Found(file, "", in_archive, error)]

    def _open(self, file: File, kind: str, depth: int, in_archive: bool, alone: bool) -> None:
        if depth > self._options.limits.archive_depth:
            what = "archives are nested too deeply"
            raise self._budget.overflow("archive_depth", what, file.name)
        if kind == "zip":
            members = containers.zip_members(file, self._budget)
        else:
            members = containers.stream_members(file, kind, self._budget)
        before = len(self.found)
        for name, save in members:
            inside = name.startswith(f"{file.name}/")
            if inside and _LITTER.search(name, len(file.name)):
                continue
            if save is None:
                self._report.note("skipped", name, "a link or a device")
                continue
            member = File(name, next(self._paths))
            try:
                save(member.path)
            except BadInput as error:
                # Only a zip file can be read on after a damaged member.
                if kind != "zip" or isinstance(error, Overflow):
                    raise
                self.found.append(Found(member, "", True, error))
                continue
            self.add(member, depth, in_archive or inside, alone and not inside)
        if len(self.found) == before:
            raise BadInput("the archive is empty", file.name)
        if depth > 1:
            file.path.unlink()
