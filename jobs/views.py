from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from accounts.viewer import user_of, viewer_of
from jobs import kinds, queue
from jobs.access import job_to_cancel, job_to_see
from jobs.models import State

# Access is checked job by job, so the list has an end.
MOST_LISTED = 100


@login_required
@require_safe
def job_list(request: HttpRequest) -> HttpResponse:
    viewer = viewer_of(request)
    recent = user_of(request).jobs.defer("log")[:MOST_LISTED]
    jobs = [job for job in recent if kinds.of(job).may_see(viewer, job)]
    page = Paginator(jobs, 25).get_page(request.GET.get("page"))
    return render(request, "jobs/list.html", {"page": page})


@never_cache
@require_safe
def job_page(request: HttpRequest, id: UUID) -> HttpResponse:
    return render(request, "jobs/job.html", {"job": job_to_see(viewer_of(request), id)})


@never_cache
@require_safe
def job_panel(request: HttpRequest, id: UUID) -> HttpResponse:
    """What the panel polls. When the job stops, the page around it is out of date as well."""
    job = job_to_see(viewer_of(request), id)
    if job.active:
        return render(request, "jobs/progress.html", {"job": job, "polled": True})
    nothing_to_read = job.state == State.DONE and not job.warnings and not job.download
    if "follow" in request.GET and (nothing_to_read or job.state == State.REVIEW) and job.next_url:
        return HttpResponseClientRedirect(job.next_url)
    return HttpResponseClientRefresh()


@require_POST
def job_cancel(request: HttpRequest, id: UUID) -> HttpResponse:
    job = job_to_cancel(viewer_of(request), id)
    queue.cancel(job)
    return redirect(job)
