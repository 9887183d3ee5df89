"""Proposals as files: MPM and CPXM out and in, and plain lines for systems that run elsewhere."""

import shutil
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal
from uuid import uuid4

from django.conf import settings

from accounts.viewer import Viewer
from corpora.models import Origin, Role
from formats import decoding
from formats.model import File
from formats.options import Options
from formats.output import batches, write_lines
from formats.polyphraz import cpxm, files, mpm, polyphrases
from formats.polyphraz.polyphrases import Polyphrase
from formats.report import Report
from jobs.models import Job
from jobs.running import Running
from language import codes
from language.errors import BadInput
from language.text import clean
from workbench.models import Kind, Project, Proposal, Segment, Stage
from workbench.projects import kinds, proposals, starting
from workbench.projects.paging import in_runs
from workbench.projects.pretranslating import by_machine
from workbench.scoring import files as lines
from workbench.scoring.scorer import LONGEST_SENTENCE, check_lengths

Format = Literal["mpm", "cpxm", "text"]
WRITERS = {"mpm": mpm.write_polyphrases, "cpxm": cpxm.write_polyphrases}
MOST_BYTES = 200 * 2**20


def export(running: Running) -> None:
    project, kind = kinds.project_for(running, Role.READER), running.params["format"]
    stem, path = f"{project.corpus.name}.{project.target}", running.scratch / "export"
    with path.open("wb") as stream:
        if kind in WRITERS:
            WRITERS[kind](_polyphrases(running, project), stream, stem)
        else:
            # A line's number is its segment's, so a removed sentence leaves a blank.
            segments = (one for run in in_runs(project.segments.all()) for one in run)
            write_lines(("" if s.stage == Stage.GONE else s.source for s in segments), stream)
    name = (
        f"{stem}.{kind}.xml" if kind in WRITERS else f"{project.corpus.name}.{project.source}.txt"
    )
    running.offer(path, name)


def _polyphrases(running: Running, project: Project) -> Iterator[Polyphrase]:
    """The file is open to all of the corpus's readers, so it has no match from another memory."""
    sight, total = proposals.Sight(running.viewer), project.segments.count()
    for segments in in_runs(project.segments.exclude(stage=Stage.GONE)):
        running.progress(segments[0].number / total)
        seen = sight.of(segments)
        for segment in segments:
            own = [
                polyphrases.Proposal(one.text, str(one.version), one.by, str(one.version))
                for one in proposals.ranked(project, segment, seen[segment.pk])
                if one.revision == segment.revision
                and (one.score is None or one.memory_id == project.corpus_id)
            ]
            if segment.stage == Stage.COMMITTED and segment.translation not in [
                p.text for p in own[:1]
            ]:
                own.insert(0, polyphrases.Proposal(segment.translation, "0"))
            texts = {
                project.source: [polyphrases.Proposal(segment.source, "1")],
                project.target: own,
            }
            yield Polyphrase(str(segment.number), {k: v for k, v in texts.items() if v})


def receive(viewer: Viewer, project: Project, file: File, system: str) -> Job:
    if file.path.stat().st_size > MOST_BYTES:
        raise BadInput(f"the file may have at most {MOST_BYTES >> 20} MB", file.name)
    params = {"name": clean(file.name), "file": uuid4().hex, "system": clean(system)[:50]}
    path = kinds.received(project, params["file"])
    path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(file.path, path)
    return starting.begin(kinds.IMPORT, viewer, project, **params)


def read(running: Running) -> None:
    """A text that a segment already has is not added again, so a second run does no harm."""
    project, params = kinds.project_for(running, Role.EDITOR), running.params
    path = kinds.received(project, params["file"])
    if not path.exists():
        raise BadInput("the file is gone; send it again", params["name"])
    file, report = File(params["name"], path), Report()
    options = Options(limits=settings.LIMITS)
    head = decoding.head_of(file)
    if files.kind_of(head) or decoding.glimpse(head).lstrip().startswith("<?xml"):
        # A fault further down must not leave half of the file's proposals behind.
        for _ in files.read_polyphrases(file, options, Report()):
            running.progress(0, "Checking the file")
        found = _of_polyphrases(running, project, file, options, report)
    else:
        found = _of_lines(project, file, params["system"] or file.name[:50], options, report)
    added = 0
    for new in found:
        running.progress(report.progress, "Adding the proposals")
        added += _add_missing(new)
    running.warn(report.warnings())
    running.message = f"{added:,} proposal{' is' if added == 1 else 's are'} new."
    path.unlink()


def _of_lines(
    project: Project, file: File, system: str, options: Options, report: Report
) -> Iterator[list[Proposal]]:
    texts = lines.read_lines(file, project.target, options, report)
    texts = lines.fit(texts, project.segments.count(), file.name, "the project", report)
    check_lengths(texts, file.name)
    for segments in in_runs(
        project.segments.filter(number__lte=len(texts)).exclude(stage=Stage.GONE)
    ):
        yield [by_machine(s, text, system) for s in segments if (text := texts[s.number - 1])]


def _of_polyphrases(
    running: Running, project: Project, file: File, options: Options, report: Report
) -> Iterator[list[Proposal]]:
    """The source text tells the segment. The id decides only among those with the same one."""
    numbers: dict[str, list[int]] = {}
    for source, number in project.segments.exclude(stage=Stage.GONE).values_list(
        "source", "number"
    ):
        numbers.setdefault(source, []).append(number)
    fates = Counter[bool]()
    for run in batches(files.read_polyphrases(file, options, report)):
        placed = []
        for one in run:
            langs = codes.pick([project.source, project.target], list(one.proposals))
            sources, targets = (one.proposals.get(lang or "", []) for lang in langs)
            same = [number for source in sources for number in numbers.get(source.text, ())]
            fates[bool(same)] += 1
            if not same:
                report.note("skipped", file.name, "no segment has this source", one.line)
            same = [number for number in same if str(number) == one.id] or same
            placed += [(number, targets) for number in same]
        segments = {s.number: s for s in project.segments.filter(number__in={n for n, _ in placed})}
        yield [
            _imported(running.viewer, segments[number], proposal, file.name)
            for number, targets in placed
            # The file has the best first, and here the newest counts most.
            for proposal in reversed(targets)
        ]
    if not fates[True]:
        raise BadInput(
            f"none of its {codes.name(project.source)} sentences is in this project", file.name
        )


def _imported(
    viewer: Viewer, segment: Segment, proposal: polyphrases.Proposal, file: str
) -> Proposal:
    """A name in a file proves nothing, so it is kept as a note and never becomes a user."""
    if len(proposal.text) > LONGEST_SENTENCE:
        raise BadInput(f"a proposal has more than {LONGEST_SENTENCE:,} characters", file)
    return Proposal(
        segment=segment,
        revision=segment.revision,
        text=proposal.text,
        kind=Kind.IMPORTED,
        origin=Origin.UNKNOWN,
        system=proposal.author[:50],
        author=viewer.user,
    )


def _add_missing(new: Sequence[Proposal]) -> int:
    def identity(one: Proposal, kind: str) -> tuple[object, ...]:
        # Two systems may well agree, and each needs its own output to be scored.
        return one.segment_id, one.revision, one.text, one.system if kind == Kind.MACHINE else ""

    if not new:
        return 0
    stored = Proposal.objects.filter(segment__in={one.segment_id for one in new}, score=None)
    known = {identity(one, new[0].kind) for one in stored}
    fresh = {identity(one, one.kind): one for one in new if one.text}
    proposals.add(missing := [one for key, one in fresh.items() if key not in known])
    return len(missing)
