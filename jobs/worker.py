"""The RQ worker. Jobs run in its own process: Polars' threads do not survive a fork."""

import signal
from collections.abc import Sequence
from types import FrameType

import django_rq
from django.db import close_old_connections, connection
from rq import Queue, SimpleWorker
from rq.job import Job as Message
from rq.timeouts import BaseDeathPenalty

from jobs.runner import Interrupted


class NoTimeLimit(BaseDeathPenalty):
    """Leaves SIGALRM to the job."""

    def setup_death_penalty(self) -> None:
        pass

    def cancel_death_penalty(self) -> None:
        pass


class Worker(SimpleWorker):
    death_penalty_class = NoTimeLimit
    max_connection_wait_time = 2.0
    busy = False

    def execute_job(self, job: Message, queue: Queue) -> None:
        if not connection.in_atomic_block:
            close_old_connections()
        self.busy = True
        try:
            super().execute_job(job, queue)
        finally:
            self.busy = False

    def stop_on_signals(self) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._stop)

    def _stop(self, number: int, frame: FrameType | None) -> None:
        # RQ would wait for the job, which can take hours. Jobs are safe to run again instead.
        if not self._stop_requested:
            self._stop_requested = True
            raise Interrupted if self.busy else SystemExit(0)

    @property
    def told_to_stop(self) -> bool:
        return self._stop_requested

    def _install_signal_handlers(self) -> None:
        """See `stop_on_signals`."""

    def subscribe(self) -> None:
        """Cancelling goes through the job's row, so there are no commands to listen for."""


def build(queues: Sequence[str]) -> Worker:
    """A worker that empties `queues` in the order given."""
    worker = django_rq.get_worker(*queues, worker_class=Worker, serializer="json")
    assert isinstance(worker, Worker)
    return worker
