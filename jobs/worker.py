"""The RQ worker. Jobs run in its own process: Polars' threads do not survive a fork."""

import gc
import logging
import signal
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from types import FrameType

import django_rq
from django.db import close_old_connections, connection
from redis import RedisError
from rq import Queue, SimpleWorker
from rq.job import Job as Message
from rq.timeouts import BaseDeathPenalty

from jobs import recovery
from jobs.runner import Interrupted

logger = logging.getLogger(__name__)


class NoTimeLimit(BaseDeathPenalty):
    """Leaves SIGALRM to the job."""

    def setup_death_penalty(self) -> None:
        pass

    def cancel_death_penalty(self) -> None:
        pass


class Worker(SimpleWorker):
    death_penalty_class = NoTimeLimit
    max_connection_wait_time = 2.0

    def execute_job(self, job: Message, queue: Queue) -> None:
        if not connection.in_atomic_block:
            close_old_connections()
        super().execute_job(job, queue)

    def stop_after_this_job(self) -> None:
        self._stop_requested = True

    def _install_signal_handlers(self) -> None:
        """`work` below has its own."""

    def subscribe(self) -> None:
        """Cancelling goes through the job's row, so there are no commands to listen for."""


def build(queues: Sequence[str]) -> Worker:
    """A worker that empties `queues` in the order given."""
    worker = django_rq.get_worker(*queues, worker_class=f"{__name__}.Worker", serializer="json")
    assert isinstance(worker, Worker)
    return worker


def work(queues: Sequence[str]) -> None:
    """Run jobs until SIGINT or SIGTERM, outlasting any restart of the queue."""
    # Jobs make millions of small objects without cycles, which keep the collector busy for nothing.
    gc.freeze()
    gc.set_threshold(200_000)
    worker = build(queues)
    stopping = False

    def stop(number: int, frame: FrameType | None) -> None:
        # RQ would wait for the job, which can take hours. Ours are safe to run again instead.
        nonlocal stopping
        stopping = True
        signal.signal(number, signal.SIG_DFL)
        worker.stop_after_this_job()
        raise Interrupted

    with suppress(Interrupted):
        signal.signal(signal.SIGINT, stop)
        signal.signal(signal.SIGTERM, stop)
        threading.Thread(target=recovery.keep_watch, daemon=True).start()
        while not stopping:
            try:
                worker.work(logging_level="WARNING")
            except RedisError as error:
                logger.warning("The queue cannot be reached: %s", error)
            if not stopping:
                time.sleep(0.5)
                worker = build(queues)
