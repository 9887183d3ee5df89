"""Fills an empty installation from a backup, whichever database either has."""

import os
import shutil
import tarfile
import tempfile
from pathlib import Path

from django.conf import settings

from accounts.models import User
from corpushub import folder
from corpushub.backup import CATALOGUE, END, catalogue
from language.errors import BadInput


def restore(source: Path) -> None:
    if User.objects.exists():
        raise BadInput("this installation is in use; restore into an empty folder and database")
    with tempfile.TemporaryDirectory(dir=settings.DATA_DIR / "tmp") as temporary:
        unpacked = Path(temporary)
        _unpack(source, unpacked)
        try:
            folder.check_format(unpacked)
            with catalogue.opened(unpacked / CATALOGUE):
                _move_files(unpacked)
                # The rows come last, so a restore that is cut short can simply be run again.
                catalogue.load(unpacked / CATALOGUE)
        except BadInput as error:
            raise BadInput(error.cause, str(source)) from None


def _unpack(source: Path, target: Path) -> None:
    try:
        with tarfile.open(source) as archive:
            archive.extractall(target, filter="data")
    except (tarfile.TarError, EOFError):
        raise BadInput("this is not a backup, or it is damaged", str(source)) from None
    if not all((target / name).is_file() for name in (END, CATALOGUE, "format")):
        raise BadInput("this is not a backup, or it is cut short", str(source))


def _move_files(unpacked: Path) -> None:
    for path in unpacked.iterdir():
        if path.name not in (END, CATALOGUE, "format"):
            target = settings.DATA_DIR / path.name
            if target.is_dir():
                shutil.rmtree(target)
            path.replace(target)
    os.sync()
