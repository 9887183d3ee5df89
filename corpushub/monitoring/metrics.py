"""`/metrics`, in Prometheus's format, for administrators."""

import shutil
from collections.abc import Iterator
from contextlib import suppress

import django_rq
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db.models import Count, Min
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString
from redis import RedisError
from rq import Worker

from accounts import tokens
from accounts.models import User
from accounts.viewer import viewer_of
from corpora.models import Corpus
from corpushub.monitoring import requests
from jobs.models import Job, State


@require_safe
def show(request: HttpRequest) -> HttpResponse:
    user = tokens.bearer(request) or viewer_of(request).user
    if not (user and user.is_staff):
        raise PermissionDenied("The metrics need an administrator's token.")
    return HttpResponse(generate_latest(_Figures()), content_type=CONTENT_TYPE_PLAIN_0_0_4)


class _Figures(Collector):
    def collect(self) -> Iterator[Metric]:
        yield from _stored()
        with suppress(RedisError):
            yield from _queued()


def _stored() -> Iterator[Metric]:
    yield GaugeMetricFamily("corpushub_users", "Accounts.", User.objects.count())
    yield GaugeMetricFamily("corpushub_corpora", "Corpora.", Corpus.objects.count())
    free = shutil.disk_usage(settings.DATA_DIR).free
    yield GaugeMetricFamily("corpushub_disk_free_bytes", "Room for the data folder.", free)
    jobs = GaugeMetricFamily("corpushub_jobs", "Jobs by state.", labels=["state"])
    counts = dict(Job.objects.order_by().values_list("state").annotate(Count("pk")))
    for state in State.values:
        jobs.add_metric([state], counts.get(state, 0))
    yield jobs
    oldest = Job.objects.filter(state=State.QUEUED).aggregate(at=Min("created"))["at"]
    age = (timezone.now() - oldest).total_seconds() if oldest else 0
    yield GaugeMetricFamily("corpushub_oldest_queued_seconds", "Age of the oldest queued job.", age)


def _queued() -> Iterator[Metric]:
    workers = Worker.count(django_rq.get_connection("short"))
    yield GaugeMetricFamily("corpushub_workers", "Workers that the queue knows.", workers)
    sums = requests.flush()
    answers = CounterMetricFamily("corpushub_responses", "Responses by status.", labels=["status"])
    for name in sorted(sums):
        if name.startswith("status "):
            answers.add_metric([name.removeprefix("status ")], sums[name])
    yield answers
    buckets = [(floatToGoString(b), sums.get(f"within {b}", 0)) for b in requests.BOUNDS]  # type: ignore[no-untyped-call]
    yield HistogramMetricFamily(
        "corpushub_request_seconds",
        "Time until a response starts.",
        buckets,
        sums.get("seconds", 0),
    )
