from django import template
from django.http import HttpRequest

from accounts.viewer import viewer_of
from jobs import kinds
from jobs.models import Job

register = template.Library()


@register.filter
def cancellable(job: Job, request: HttpRequest) -> bool:
    return not job.ended and kinds.of(job).may_cancel(viewer_of(request), job)
