"""The job that fills a file."""

import shutil
from collections import Counter
from functools import cache, lru_cache

from django.conf import settings

from corpora.models import Resource
from formats.model import File
from formats.options import Options
from formats.report import Report
from jobs.running import Running
from language.errors import BadInput
from workbench.engines import registry
from workbench.engines.base import EngineError
from workbench.memories import Memories, Memory
from workbench.xliff import document, filling, kinds
from workbench.xliff.choices import Choices
from workbench.xliff.machine import Journal
from workbench.xliff.segments import Langs

OUTCOMES = {
    "memory": "from memory",
    "engine": "from the engine",
    "wordless": "copied for lack of words",
    "unfilled": "without a proposal",
    "translated": "translated already",
    "copies": "repeating their source",
    "locked": "locked or finished",
}


def translate(running: Running) -> None:
    choices, folder = Choices(**running.params["choices"]), kinds.folder_of(running.job)
    file, report = File(running.params["name"], folder / "file"), Report()
    if not file.path.exists():
        raise BadInput("the file is no longer kept; send it again", file.name)
    running.progress(0, "Reading the file")
    try:
        loaded = document.load(file, Options(limits=settings.LIMITS), report)
        segments = filling.segments_of(loaded, choices.asked)
    except BadInput:
        # No second run would read it better.
        shutil.rmtree(folder)
        raise
    running.warn(report.warnings())
    engine = registry.named(choices.engine) if choices.engine else None
    running.warn(filling.unserved(engine, segments) if engine else ())
    shelf = _Shelf(running, choices.least)
    filler = filling.Filler(
        choices.fill,
        Journal(folder / "answers"),
        engine,
        lru_cache(maxsize=10_000)(shelf.search),
        choices.copies,
        lambda fraction: running.progress(fraction, f"Translating {len(segments):,} segments"),
    )
    try:
        (running.scratch / "result").write_bytes(filler.run(loaded, segments))
    except EngineError as error:
        kept = len(filler.journal.answers)
        said = f". Its {kept:,} finished {'answer is' if kept == 1 else 'answers are'} kept"
        raise EngineError(f"{error}{said if kept else ''}") from None
    running.checkpoint()
    running.offer(running.scratch / "result", file.name)
    shelf.record()
    running.result["counts"] = dict(filler.counts)
    running.message = _summary(filler.counts)


def _summary(counts: Counter[str]) -> str:
    said = ", ".join(f"{counts[key]:,} {words}" for key, words in OUTCOMES.items() if counts[key])
    return f"Segments: {said}." if said else "The file has no text to translate."


class _Shelf:
    """The chosen memories, as far as the sender may read them now."""

    def __init__(self, running: Running, least: int) -> None:
        self.running, self.least = running, least
        keys = running.params["memories"]
        chosen = Resource.objects.filter(key__in=keys)
        self.resources = sorted(chosen, key=lambda resource: keys.index(str(resource.key)))
        self.opened = cache(self._open)
        self.used: set[Memory] = set()

    def _open(self, langs: Langs) -> Memories:
        opened = Memories(self.running.viewer, self.resources, *langs)
        if lost := len(self.running.params["memories"]) - len(opened.open):
            self.running.warn(f"skipped {lost}: a memory that is gone, or that you cannot read")
        return opened

    def search(self, langs: Langs, text: str) -> list[filling.Found]:
        found = self.opened(langs).matches(text, filling.MOST_MATCHES, self.least)
        self.used.update(match.memory for match in found)
        return [filling.Found(m.score, m.source, m.target, str(m.memory.resource)) for m in found]

    def record(self) -> None:
        self.running.result["memories"] = [[one.resource.pk, one.version] for one in self.used]
        self.running.job.resources.add(*(one.resource.pk for one in self.used))
