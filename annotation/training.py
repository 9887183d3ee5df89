"""The job that trains a dictionary."""

import shutil
from collections.abc import Iterable, Iterator

from annotation import dictionaries
from annotation.annotators.filling import filled
from annotation.engine import stored
from annotation.engine.building import Building
from annotation.engine.folder import Folder
from annotation.models import Dictionary
from corpora.models import Role
from corpora.store import disk
from formats.model import Unit
from jobs.running import Running
from language.errors import BadInput


def run(running: Running) -> None:
    dictionary = dictionaries.of_job(running.job)
    if not (dictionary and dictionaries.may_open(running.viewer, dictionary, Role.EDITOR)):
        raise BadInput("the dictionary has been deleted, or you may no longer train it")
    if not dictionary.ready:
        _train(running, dictionary)
    running.message = f"Learned {dictionary} from {dictionary.pairs:,} pairs."


def _train(running: Running, dictionary: Dictionary) -> None:
    source, langs = dictionaries.source_of(running.viewer, dictionary), dictionary.langs
    size, frames = source.pairs(langs)
    units: Iterable[Unit] = (u for rows in frames for u in stored.units_of(rows, langs))
    if dictionary.over == "lemmas":
        units = filled(_noting_gaps(units, running), langs)
    fresh = Folder(running.scratch / "dictionary", langs)
    fresh.path.mkdir()
    building = Building(fresh, dictionary.counted, running.scratch, running.warn, running.progress)
    building.run(units, size)
    for path in fresh.path.iterdir():
        disk.sync(path)
    running.checkpoint()
    home = dictionary.folder.path
    shutil.rmtree(home, ignore_errors=True)
    home.parent.mkdir(exist_ok=True)
    disk.move_durably(fresh.path, home)
    dictionary.pairs = building.pairs
    if not Dictionary.objects.filter(pk=dictionary.pk).update(pairs=building.pairs):
        shutil.rmtree(home, ignore_errors=True)


def _noting_gaps(units: Iterable[Unit], running: Running) -> Iterator[Unit]:
    gaps = 0
    for unit in units:
        gaps += len(unit.texts) - len(unit.annotations or ())
        yield unit
    if gaps:
        running.warn(f"sentences without annotation got the built-in lemmas, and no tags: {gaps:,}")
