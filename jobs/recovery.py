"""Puts right what a crash leaves behind. Safe to run anywhere at any time."""

import logging
import time

import django_rq
from django.db import connection
from redis import RedisError

from jobs import chores, failures, kinds, lease, queue
from jobs.models import Job, State

logger = logging.getLogger(__name__)

ROUND_SECONDS = 5


def keep_watch() -> None:
    """Do all of this, for ever. Each worker runs it in a thread."""
    while True:
        try:
            reclaim()
            refill()
            chores.send_if_due()
        except RedisError as error:
            logger.warning("The queue cannot be reached: %s", error)
        except Exception:
            logger.exception("Could not look after the jobs")
            connection.close()
        time.sleep(ROUND_SECONDS)


def reclaim() -> None:
    """Queue again the jobs whose workers died."""
    for job in Job.objects.filter(state=State.RUNNING).defer("log"):
        if lease.is_alive(job):
            continue
        lost = {"state": State.RUNNING, "lease": job.lease}
        lease.discard(job.lease)
        if job.attempts >= failures.MOST_ATTEMPTS:
            queue.end(job, State.FAILED, failures.WORKER_DIED.format(job.attempts), only=lost)
        else:
            Job.objects.filter(pk=job.pk, **lost).update(
                state=State.QUEUED, lease="", progress=0, message=failures.INTERRUPTED
            )


def refill() -> None:
    """Send every queued job that is not on its queue, oldest first."""
    waiting = list(Job.objects.filter(state=State.QUEUED).only("kind").order_by("created"))
    for name in {kinds.of(job).queue for job in waiting}:
        line = django_rq.get_queue(name)
        present = {message.partition("_")[0] for message in line.get_job_ids()}
        for job in waiting:
            if kinds.of(job).queue == name and str(job.pk) not in present:
                queue.send(job)
