"""The job of an evaluation, and who may see it."""

from accounts.viewer import Viewer
from jobs.kinds import JobKind
from jobs.models import Job
from workbench.evaluation import access
from workbench.models import Evaluation


def evaluation_of(job: Job) -> Evaluation | None:
    return Evaluation.objects.filter(pk=job.params["evaluation"], owner=job.user_id).first()


def _may_see(viewer: Viewer, job: Job) -> bool:
    evaluation = evaluation_of(job)
    return evaluation is not None and access.may_read(viewer, evaluation)


def _page(job: Job) -> str | None:
    evaluation = evaluation_of(job)
    return evaluation.get_absolute_url() if evaluation else None


EVALUATE = JobKind(
    "evaluation", "Evaluate", "workbench.evaluation.running.run", may_see=_may_see, next_url=_page
)
