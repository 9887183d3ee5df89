"""After a large import, a job computes the usual measures, so that the first funnel is live."""

from typing import Any

from accounts.viewer import Viewer
from corpora import languages, versions
from corpora.index.snapshot import Snapshot
from corpora.models import Corpus
from corpora.store.repository import MAIN
from jobs import queue
from jobs.models import Job, State
from jobs.running import Running
from selections import kinds
from selections.engine import measures
from selections.engine.pieces import Piece
from selections.steps import agreement, characters, lengths

# Fewer new pairs than this are measured while someone waits.
WORTH_A_JOB = 50_000
USUAL = [
    lengths.WORDS,
    measures.EXACT,
    measures.column("licence"),
    lengths.LONGEST_WORD,
    characters.LETTERS,
    agreement.NUMBERS,
    measures.NEAR,
]


def after_commit(corpus: Corpus, branch: str, **_: Any) -> None:
    if branch != MAIN or corpus.size < WORTH_A_JOB:
        return
    pieces = _pieces(versions.newest(corpus).snapshot)
    new = sum(piece.length for piece in pieces if not piece.kept_at(USUAL[-1]).exists())
    waiting = Job.objects.filter(kind=kinds.WARM.name, state=State.QUEUED, params__corpus=corpus.pk)
    if new >= WORTH_A_JOB and not waiting.exists():
        queue.start(kinds.WARM, Viewer(), {"corpus": corpus.pk}).resources.add(corpus)


def warm(running: Running) -> None:
    """From the end backwards, to meet halfway a funnel that has started on the same work."""
    if corpus := Corpus.objects.filter(pk=running.params["corpus"]).first():
        pieces = _pieces(versions.newest(corpus).snapshot)
        tasks = [(measure, piece) for measure in USUAL for piece in reversed(pieces)]
        for done, (measure, piece) in enumerate(tasks):
            running.progress(done / len(tasks))
            piece.measure(measure)


def _pieces(snapshot: Snapshot) -> list[Piece]:
    langs = languages.default(snapshot)
    tables = snapshot.tables(langs) if langs else []
    return [Piece(table, "", 0, table.rows, table.swapped) for table in tables if table.rows]
