"""The job that annotates a corpus: all the work first, then one short commit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from annotation import annotating, annotators
from annotation.annotators.filling import BATCH
from annotation.engine import stored
from corpora import writing
from corpora.index.shards import Packer, Shard
from corpora.index.snapshot import Snapshot
from corpora.store import layout
from corpora.store.batch import Batch
from corpora.store.layout import PartKey
from corpora.store.parts import Files, Part, write_part
from corpora.versions import Version
from formats import xces
from formats.output import batches
from jobs.running import Running
from language import codes
from language.errors import BadInput


def run(running: Running) -> None:
    version = _version(running)
    with version.corpus.repository() as repository, repository.batch() as batch:
        work = _Work(running, version.snapshot, batch)
        for shard in version.snapshot.shards:
            work.annotate(shard)
        if not work.before:
            running.message = "Every sentence is annotated already."
            return
        batch.publish()
        work.index()
        _version(running)
        running.checkpoint()
        with writing.draft(version.corpus, running.params["branch"], batch) as draft:
            draft.shards = work.shards
            for key, files in work.before.items():
                if draft.parts.get(key) != files:
                    work.carry_over(draft, key)
            names = " and ".join(map(codes.name, running.params["langs"]))
            assert running.viewer.user
            draft.commit(
                running.viewer.user, f"Annotate {names} with {running.params['annotator']}"
            )
    running.message = f"Annotated {work.annotated:,} sentence{'s' * (work.annotated != 1)}."


def _version(running: Running) -> Version:
    """The job may have waited or run for long, so what held when it was started is asked again."""
    if not (version := annotating.version_of(running.viewer, running.job)):
        raise BadInput("you may no longer change this corpus")
    return version


@dataclass
class _Work:
    running: Running
    snapshot: Snapshot
    batch: Batch
    # The files that each changed part had, and the shards that those parts make now.
    before: dict[PartKey, Files] = field(default_factory=dict)
    shards: list[Shard] = field(default_factory=list)
    # The ids of the annotated sentences of each part and language, as one string to save memory.
    done: dict[tuple[PartKey, str], str] = field(default_factory=dict)
    annotated: int = 0
    passed: int = 0

    @property
    def langs(self) -> Sequence[str]:
        langs: list[str] = self.running.params["langs"]
        return langs

    def annotate(self, shard: Shard) -> None:
        """Small documents share a shard, and so one start of the tagger."""
        if not any(shard.counts.sentences[lang] for lang in self.langs):
            return
        parts, count = list(self.snapshot.parts(shard)), self.annotated
        for lang in self.langs:
            annotator = annotators.choose(self.running.params["annotator"], lang)
            wanted = list(self._wanted(parts, lang))
            self.passed += shard.counts.sentences[lang] - len(wanted)
            for some in batches(wanted, BATCH):
                texts = [text.sentences[key] for text, key in some]
                found = annotator.annotate(texts, self._report)
                for (text, key), annotation in zip(some, found, strict=True):
                    text.markup[key] = xces.to_markup(text.sentences[key], annotation)
                self.annotated += len(some)
        self._report()
        if self.annotated > count:
            packer = Packer(self.snapshot.folder)
            for part, entry in zip(parts, self.snapshot.entries(shard), strict=True):
                self.before[part.key] = entry.files
                packer.add(part, write_part(self.batch, part, entry.files), entry.counts)
            packer.flush()
            self.shards += packer.shards

    def _wanted(self, parts: Sequence[Part], lang: str) -> Iterator[tuple[xces.Text, str]]:
        for part in parts:
            text = part.texts.get(lang, xces.Text())
            kept = {} if self.running.params["replace"] else text.markup
            keys = [key for key, own in text.sentences.items() if own and key not in kept]
            self.done[part.key, lang] = " ".join(keys)
            yield from ((text, key) for key in keys)

    def _report(self) -> None:
        total = sum(self.snapshot.counts.sentences[lang] for lang in self.langs)
        done = self.passed + self.annotated
        self.running.progress(0.7 * done / total, f"{done:,} of {total:,} sentences")

    def index(self) -> None:
        """So that the first search need not wait for this."""
        fresh = Snapshot(self.snapshot.repository, self.snapshot.folder, None)
        for number, shard in enumerate(self.shards):
            self.running.progress(0.7 + 0.3 * number / len(self.shards), "Indexing the words")
            for pair in shard.counts.stored_pairs:
                langs = pair.split("/")
                for side, lang in zip(("source", "target"), langs, strict=True):
                    if lang in self.langs:
                        stored.words_of(fresh.exact_table(shard, *langs), side)

    def carry_over(self, draft: writing.Draft, key: PartKey) -> None:
        """The part has changed meanwhile: keep that, and annotate what still reads the same."""
        paths = {lang: layout.text_path(key, lang) for lang in self.langs}
        blobs = {
            lang: blob for lang, path in paths.items() if (blob := self.batch.changes.get(path))
        }
        self.batch.forget(self.before[key].keys() & self.batch.changes.keys())
        part = draft.read(key) if key in draft.parts else None
        for lang, blob in blobs.items():
            ours, _ = xces.read_text(draft.repository.read(blob))
            now = part.texts.get(lang, xces.Text()) if part else xces.Text()
            for sentence in self.done[key, lang].split():
                if now.sentences.get(sentence) == ours.sentences[sentence]:
                    now.markup[sentence] = ours.markup[sentence]
                else:
                    self.annotated -= 1
                    self.running.warn("some sentences were edited meanwhile; annotate again")
        if part:
            draft.save(part)
