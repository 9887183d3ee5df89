"""A plan's funnel: at once where that is quick, and else from a job."""

from accounts.viewer import Viewer
from jobs import queue
from jobs.models import Job, State
from selections import kinds
from selections.engine.funnel import Funnel
from selections.engine.work import TooSlow, Work
from selections.library import run_of
from selections.plans import Plan

# Estimated seconds of one core. A program will wait longer than someone who is typing.
PAGE_SECONDS = 3.0
API_SECONDS = 40.0


def funnel(viewer: Viewer, plan: Plan, *, page: bool, again: bool = False) -> Funnel | Job:
    """A job that has failed or was cancelled is returned as it is, unless asked `again`."""
    digest = plan.digest()
    own = Job.objects.filter(kind=kinds.FUNNEL.name, user=viewer.user)
    if job := own.filter(params__digest=digest).first():
        if job.state == State.DONE:
            return Funnel.model_validate_json(job.result["funnel"])
        if job.active or not again:
            return job
    try:
        work = Work(PAGE_SECONDS if page else API_SECONDS)
        return run_of(plan, work).outcome(charts=page).funnel
    except TooSlow:
        if page:
            _drop_outdated(viewer)
        return kinds.start(kinds.FUNNEL, viewer, plan, {"digest": digest, "page": page})


def _drop_outdated(viewer: Viewer) -> None:
    """Someone who goes on typing wants only the last count. What was measured is not lost."""
    active = [State.QUEUED, State.RUNNING]
    own = Job.objects.filter(kind=kinds.FUNNEL.name, user=viewer.user, params__page=True)
    for job in own.filter(state__in=active):
        Job.objects.filter(pk=job.pk).update(params=job.params | {"digest": ""})
        queue.cancel(job)
