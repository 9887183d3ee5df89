"""Asking for an export, and the page on which it arrives."""

from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts.viewer import Viewer, viewer_of
from corpora import languages
from corpora.models import Role
from corpora.views import frame
from jobs.access import job_to_see
from jobs.kinds import of
from language import codes
from language.errors import BadInput
from selections import access, exporting, kinds, pinning
from selections.engine import splits
from selections.exports import FORMATS, usage
from selections.forms import ExportForm


@require_POST
def of_selection(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    viewer, form = viewer_of(request), ExportForm(request.POST)
    version = access.load(viewer, owner, name, request.POST.get("version"), Role.READER)
    if not form.is_valid():
        raise BadInput(f"choose one of the formats {', '.join(FORMATS)}")
    return redirect("export", exporting.of_selection(viewer, version, form.options()).pk)


def of_corpus(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    version = frame.load(request, owner, name, Role.READER)
    form = ExportForm(request.POST or None)
    if request.method == "POST":
        langs = codes.parse_list(filter(None, request.POST.getlist("lang")))
    else:
        langs = codes.parse_list(request.GET.get("langs", "")) or languages.default(
            version.snapshot
        )
    if form.is_valid():
        try:
            job = exporting.of_corpus(viewer_of(request), version, langs, form.options())
            return redirect("export", job.pk)
        except BadInput as error:
            form.add_error(None, str(error))
    held = sorted(version.snapshot.counts.sentences, key=codes.name)
    context = {"export": form, "langs": langs, "languages": [(t, codes.name(t)) for t in held]}
    return frame.show(request, version, "selections/corpus_export.html", context)


@never_cache
@require_safe
def arrival(request: HttpRequest, id: UUID) -> HttpResponse:
    job = job_to_see(viewer_of(request), id)
    if of(job).run != kinds.EXPORT.run:
        raise Http404
    format = job.params["options"]["format"]
    if version := kinds.version_of(job):
        plan, back = version.plan, version.get_absolute_url()
    else:
        plan = kinds.plan_of(job)
        corpus = pinning.resource_of(plan, plan.recipe.sources[0])
        back = corpus.get_absolute_url() if corpus else "/"
    context = {"job": job, "format": FORMATS[format], "back": back}
    if job.download:
        private = not kinds.may_download(Viewer(), job)
        first = next(iter(splits.sections(plan.recipe.split).values()))
        context |= {
            "private": private,
            "fetch": usage.fetch(request.build_absolute_uri(job.download), job.file, token=private),
            "load": usage.load(format, job.file, plan.recipe.langs, first),
        }
    return render(request, "selections/export.html", context)
