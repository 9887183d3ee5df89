"""Scoring systems on a corpus or a selection."""

from typing import Any, Literal
from uuid import UUID

from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from ninja import Field, File, Form, Query, Router, Schema, Status, UploadedFile

from accounts.api import signed_in
from accounts.paging import Listing, Window
from accounts.viewer import viewer_of
from formats.report import Report
from language.errors import BadInput
from selections.schema import Part
from workbench import memories
from workbench.api.suggestions import two_languages
from workbench.evaluation import access, downloads, results, starting
from workbench.feedback import Finding
from workbench.fields import file_of
from workbench.models import Column, Evaluation, Side

router = Router(tags=["evaluation"])
ONE = "/evaluations/{int:id}"


class NewEvaluation(Schema):
    corpus: str | None = None
    selection: str | None = None
    part: Part = Field("test", description="Of a selection.")
    langs: str = Field(description="As in `en,de`. Text in the second is the first reference.")
    size: int = Field(starting.MOST_SENTENCES, ge=1, le=starting.MOST_SENTENCES)
    engines: list[str] = []
    back_engine: str = ""
    costs: tuple[float, float, float] = Field(
        (1, 1, 1), description="Of an insertion, a deletion and a replacement, in the distance."
    )
    name: str = Field("", max_length=100)
    shared: bool = Field(False, description="Open to everyone who may read the test set.")


class Begun(Schema):
    id: int
    job: UUID = Field(alias="job_id")


class EvaluationOut(Schema):
    id: int
    name: str
    source: str
    target: str
    size: int
    shared: bool


class ScoreOut(Schema):
    score: float
    low: float = Field(description="With `high`, the 95% interval.")
    high: float
    p: float | None = Field(description="By paired bootstrap, against the baseline.")


class SystemOut(Schema):
    id: int
    name: str
    scores: dict[str, ScoreOut] = Field(alias="estimates")
    signatures: dict[str, str]


class Scores(EvaluationOut):
    systems: list[SystemOut] = Field(description="Those that are scored, the baseline first.")


class Weighing(Schema):
    characters: float = Field(0.5, ge=0, le=1, description="Their weight. Words have the rest.")


class SentenceOut(Schema):
    number: int
    source: str
    output: str
    reference: str | None = Field(description="The closest one.")
    back: str | None
    distance: float = Field(description="To the reference, or else of the back-translation.")


class CaseOut(Schema):
    number: int
    source: str
    output: str
    corrected: str


class FindingOut(Schema):
    word: str
    count: int
    written: int = Field(description="How often the system wrote the word at all.")
    replacements: dict[str, int]
    examples: list[CaseOut]

    @staticmethod
    def resolve_replacements(finding: Finding) -> dict[str, int]:
        return dict(finding.replacements)


class FeedbackOut(Schema):
    sentences: int
    changed: int
    untranslated: list[FindingOut]
    corrected: list[FindingOut]


@router.get("/evaluations", response=Listing[EvaluationOut])
def list_evaluations(request: HttpRequest, window: Query[Window]) -> dict[str, Any]:
    return window.of(access.listed(viewer_of(request)))


@router.post("/evaluations", response={202: Begun})
def evaluate(request: HttpRequest, body: NewEvaluation) -> Any:
    if bool(body.corpus) == bool(body.selection):
        raise BadInput("name either a corpus or a selection")
    viewer, names = (
        viewer_of(request),
        ([name] if name else [] for name in (body.corpus, body.selection)),
    )
    (resource,) = memories.named(viewer, *names)
    signed_in(request)
    with transaction.atomic():
        options = body.dict(include={"name", "part", "size", "shared"})
        evaluation = starting.create(viewer, resource, two_languages(body.langs), **options)
        starting.configure(evaluation, body.back_engine, body.costs)
        for engine in body.engines:
            starting.add_engine(evaluation, engine)
        starting.score(viewer, evaluation)
    return Status(202, evaluation)


@router.get(ONE, response=Scores)
def get_scores(
    request: HttpRequest, id: int, weighing: Query[Weighing], baseline: int | None = None
) -> dict[str, Any]:
    """`baseline` is a system's id. The metric `back` is the back-translation's distance."""
    evaluation = access.load(viewer_of(request), id)
    return vars(evaluation) | {
        "systems": results.compare(evaluation, weighing.characters, baseline)
    }


@router.delete(ONE, response={204: None})
def delete_evaluation(request: HttpRequest, id: int) -> Any:
    starting.delete(access.load_own(viewer_of(request), id))
    return Status(204, None)


@router.get(ONE + "/source")
def get_source(request: HttpRequest, id: int) -> HttpResponse:
    """The test set as plain text, a sentence a line."""
    return downloads.source_text(viewer_of(request), id)


@router.post(ONE + "/files", response={202: Begun})
def add_output(
    request: HttpRequest,
    id: int,
    file: File[UploadedFile],
    name: Form[str] = "",
    side: Form[Literal["system", "reference"]] = "system",
) -> Any:
    """A system's output or a further reference, with a line for each line of the source."""
    viewer, report = viewer_of(request), Report()
    evaluation = access.load_own(viewer, id)
    with transaction.atomic():
        starting.add_file(evaluation, Side(side), name[:50], file_of(file), report)
        job = starting.score(viewer, evaluation)
        job.warnings = report.warnings()
        job.save(update_fields=["warnings"])
    return Status(202, evaluation)


@router.post(ONE + "/resume", response={202: Begun})
def resume_evaluation(request: HttpRequest, id: int) -> Any:
    """Do what an engine's failure left over."""
    evaluation = access.load_own(viewer_of(request), id)
    starting.score(viewer_of(request), evaluation)
    return Status(202, evaluation)


def _scored(request: HttpRequest, id: int, system: int) -> tuple[Evaluation, Column]:
    evaluation = access.load(viewer_of(request), id)
    if system not in results.scored(evaluation):
        raise Http404
    return evaluation, evaluation.columns.get(pk=system)


@router.get(ONE + "/systems/{int:system}/sentences", response=Listing[SentenceOut])
def list_sentences(
    request: HttpRequest, id: int, system: int, window: Query[Window], weighing: Query[Weighing]
) -> dict[str, Any]:
    """The most distant first."""
    evaluation, column = _scored(request, id, system)
    metric = "distance" if "distance" in column.details else results.BACK
    weights = results.weights_of(evaluation, weighing.characters)
    found = results.sentences(evaluation, column, metric, weights)
    return window.of(sorted(found, key=lambda one: -one.distance))


@router.get(ONE + "/systems/{int:system}/feedback", response=FeedbackOut)
def system_feedback(request: HttpRequest, id: int, system: int) -> Any:
    """The words in which the system's output differs from the closest reference."""
    return results.feedback_on(*_scored(request, id, system))
