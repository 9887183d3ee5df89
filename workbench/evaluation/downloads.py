"""A test set's source, for systems that run elsewhere."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from accounts.viewer import Viewer
from corpora.models import Role
from corpora.sharing import audit
from language.errors import BadInput
from workbench.evaluation import access, results
from workbench.models import Side


def source_text(viewer: Viewer, pk: int) -> HttpResponse:
    evaluation = access.load(viewer, pk, Role.READER)
    if not evaluation.size:
        raise BadInput("the test set is still being read")
    for resource in {
        one.pk: one for one in [*evaluation.corpora.all(), evaluation.resource]
    }.values():
        audit.record(viewer, resource, audit.Action.DOWNLOAD, "a test set")
    (lines,) = results.lines_of(evaluation, Side.SOURCE)
    disposition = content_disposition_header(True, f"source.{evaluation.source}.txt")
    return HttpResponse(
        "".join(f"{line}\n" for line in lines),
        "text/plain; charset=utf-8",
        headers={"Content-Disposition": disposition},
    )
