"""An upload's documents, gathered in memory, then paired and aligned."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import count
from typing import TYPE_CHECKING

from alignment.editor import methods
from alignment.editor.attaching import weight
from alignment.editor.lexicons import Teachers
from formats.containers import Overflow
from formats.model import Document
from formats.report import Report
from jobs.running import Running
from language.text import clean
from uploads import decisions, pairing
from uploads.models import Upload
from uploads.pairing import Names, Pair
from uploads.parameters import Parameters
from uploads.translated import Translated, aligned

if TYPE_CHECKING:
    from alignment.engine.lexicon import Lexicon

# The share of the progress bar that has passed when all is read, and when all is aligned.
READ, ALIGNED = 0.4, 0.95
DOUBTFUL = 0.9
ALONE = "no translation was found; kept on its own"


@dataclass
class Heap:
    running: Running
    upload: Upload
    parameters: Parameters
    report: Report
    # By name. People's decisions name documents, so no two have the same.
    documents: dict[str, Document] = field(default_factory=dict)
    size: int = 0

    def add(self, document: Document) -> None:
        limits, sentences, size = self.parameters.options().limits, [], self.size
        for sentence in document.sentences:
            sentences.append(sentence)
            size += weight(sentence.text)
            if size > limits.heap_bytes:
                what = "there is too much text to pair and align at once; upload it in portions"
                raise Overflow(limits.refusal("heap_bytes", what).cause, document.name)
        plain = clean(document.name)
        names = (plain if n == 1 else f"{plain} ({n})" for n in count(1))
        name = next(name for name in names if name not in self.documents)
        self.documents[name], self.size = replace(document, name=name, sentences=sentences), size
        done = f"Read {len(self.documents):,} document{'s' * (len(self.documents) > 1)}"
        self.running.progress(READ * self.report.progress, done)

    def items(self, asked: Sequence[str]) -> Iterator[Translated | Document]:
        """The aligned documents, then those without a partner."""
        held = Counter(document.lang for document in self.documents.values())
        langs = [lang for lang in asked or dict(held.most_common()) if lang in held]
        if len(langs) < 2:
            yield from self._leftovers([], held.total() > 1 and len(asked) > 1)
            return
        result = self.running.result
        # A review's result outlasts it, so that accepting repeats exactly what it showed.
        shown = result.get("pairing") if not self.parameters.review else None
        teachers = Teachers.load(
            self.running.viewer, self.parameters.lexicon, shown and shown["lexicon"]
        )

        @cache
        def lexicon(two: Names) -> "Lexicon | None":
            found = teachers.lexicon(two)
            if teachers.versions and not found:
                self.running.warn(
                    f"The corpora to learn words from have no pairs in {' and '.join(two)}."
                )
            return found

        self.running.progress(READ, "Pairing the documents")
        pairs = (
            [Pair(**pair) for pair in shown["pairs"]] if shown else self._propose(langs, lexicon)
        )
        leftovers = list(self._leftovers(pairs, reported=True))
        result["pairing"] = {
            "how": f"{methods.described(self.parameters.method)}, {teachers}",
            "lexicon": teachers.commits,
            "langs": langs,
            "pairs": [pair._asdict() for pair in pairs],
            "leftovers": [document.name for document in leftovers],
            "documents": {name: _glance(document) for name, document in self.documents.items()},
        }
        how = methods.arguments(self.parameters.method)
        found = aligned(self.documents, pairs, lexicon, self.report, self._aligning, how)
        self.report.progress = 1
        yield from found
        yield from leftovers

    def _propose(
        self, langs: Sequence[str], lexicon: Callable[[Names], "Lexicon | None"]
    ) -> list[Pair]:
        said = decisions.in_force(self.upload, self.parameters, self.documents, self.report)
        pairs = pairing.propose(self.documents, langs, said, lexicon)
        for pair in pairs:
            if pair.confidence < DOUBTFUL and not self.parameters.review:
                self.report.note(
                    "warning", pair.source, f"paired with {pair.target}, but with doubt"
                )
        return pairs

    def _leftovers(self, pairs: Sequence[Pair], reported: bool) -> Iterator[Document]:
        paired = {name for pair in pairs for name in pair[:2]}
        for name, document in self.documents.items():
            if name not in paired:
                if reported:
                    self.report.note("warning", name, ALONE)
                yield document

    def _aligning(self, share: float) -> None:
        self.running.progress(READ + (ALIGNED - READ) * share, "Aligning")


def _glance(document: Document) -> dict[str, str | int]:
    """Enough to tell whether two documents are the same text."""
    sentences = list(document.sentences)
    start = " ".join(sentence.text for sentence in sentences[:5])
    return {"lang": document.lang, "size": len(sentences), "start": start[:160]}
