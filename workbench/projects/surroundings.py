"""What helps with one segment: its other languages, and similar sentences."""

from bisect import bisect_right
from dataclasses import replace

import polars as pl
from django.db.models import F
from rapidfuzz import fuzz, process

from accounts.viewer import Viewer
from corpora import versions
from corpora.models import Origin
from corpora.store.layout import PartKey
from language import codes
from workbench.memories import LONGEST, Match, Memories, Memory
from workbench.models import Kind, Project, Proposal, Segment, Stage

MATCHES = 4
LEAST_SCORE = 60
# Work that is not in the corpus yet has no index, so only the latest is compared.
RECENT = 2000


def other_languages(project: Project, segment: Segment) -> list[tuple[str, str]]:
    """Each further language with its text."""
    snapshot = versions.newest(project.corpus).snapshot
    key = PartKey.parse(segment.document, segment.part)
    place = bisect_right([shard.first for shard in snapshot.shards], key) - 1 if key else -1
    entries = snapshot.entries(snapshot.shards[place]) if place >= 0 else []
    if (entry := next((entry for entry in entries if entry.key == key), None)) is None:
        return []
    ids = pl.col("source_ids").str.split(" ").list.eval(pl.element().is_in(segment.anchor.split()))
    here = pl.col("document") == segment.document, pl.col("part") == segment.part
    texts = {}
    for lang in entry.counts.sentences.keys() - {entry.pivot, project.target}:
        if table := snapshot.table(snapshot.shards[place], [entry.pivot, lang]):
            rows = table.scan().filter(*here).filter(ids.list.any()).select("source", "target")
            sources, targets = (" ".join(column) for column in rows.collect())
            texts[lang] = targets
            if codes.matches(project.source, lang):
                texts[entry.pivot] = sources
    found = [(lang, text) for lang, text in texts.items() if text not in ("", segment.source)]
    return sorted(found, key=lambda pair: codes.name(pair[0]))


def matches(viewer: Viewer, project: Project, segment: Segment) -> list[Match]:
    """From the project's memories, its corpus, and what its post-editors have just written."""
    memories = Memories(viewer, project.all_memories(), project.source, project.target)
    found = [*memories.matches(segment.source, MATCHES + 1), *_recent(project, segment)]
    distinct: dict[str, Match] = {}
    for match in sorted(found, key=lambda match: -match.score):
        distinct.setdefault(match.target, match)
    distinct.pop(segment.translation, None)
    return list(distinct.values())[:MATCHES]


def _recent(project: Project, segment: Segment) -> list[Match]:
    if len(segment.source) > LONGEST:
        return []
    pending = project.segments.filter(stage__in=[Stage.EDITED, Stage.ACCEPTED])
    written = Proposal.objects.filter(
        segment__in=pending, kind=Kind.PERSON, revision=F("segment__revision")
    )
    latest = written.exclude(segment=segment).order_by("-pk")[:RECENT]
    targets = dict(reversed(latest.values_list("segment__source", "text")))
    found = process.extract(
        segment.source, list(targets), scorer=fuzz.ratio, score_cutoff=LEAST_SCORE, limit=MATCHES
    )
    blank = Match(segment.source, 0, "", "", Origin.UNKNOWN, Memory(project.corpus), "")
    return [replace(blank, score=int(score), source=s, target=targets[s]) for s, score, _ in found]
