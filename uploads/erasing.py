from pathlib import Path
from typing import Any

from corpora.models import Resource
from jobs.models import Job
from uploads.models import Upload
from uploads.starting import IMPORT


def with_corpus(resource: Resource, **_: Any) -> list[Path]:
    """A deleted corpus takes along its imports, failed ones too, and the files that still wait."""
    uploads = list(Upload.objects.filter(corpus_id=resource.pk))
    ids = {str(upload.pk) for upload in uploads}
    imports = Job.objects.filter(kind=IMPORT.name).values_list("pk", "params__upload")
    theirs = [job for job, upload in imports.iterator() if upload in ids]
    resource.jobs.add(*Job.objects.only("pk").in_bulk(theirs).values())
    return [upload.folder for upload in uploads if upload.folder.exists()]
