from uuid import UUID

from django.core.files.uploadedfile import SimpleUploadedFile

from jobs import queue
from jobs.models import Job
from tests.access.table import OWNER, SIGNED_IN, Row
from tests.access.world import FILE_NAME
from tests.formats.given import xliff

FILE = xliff([("Open the door.", "")]).encode()


def prepare(world):
    for name in ("xliff_job", "stopped_xliff_job"):
        data = {"file": SimpleUploadedFile(FILE_NAME, FILE), "corpus": world.names["c"]}
        world.names[name] = UUID(world.call("owner", "POST /api/xliff", data=data)["job"])
    queue.cancel(Job.objects.get(pk=world.names["stopped_xliff_job"]))


# Only the sender, who is the owner here, learns of a file.
ROWS = [
    Row("GET POST /workbench/xliff/", SIGNED_IN),
    Row("GET /workbench/xliff/{xliff_job}/", OWNER, hidden=True),
    Row("GET /api/jobs/{xliff_job}/download", OWNER, hidden=True),
    Row("POST /workbench/xliff/{stopped_xliff_job}/resume/", OWNER, hidden=True),
    Row("POST /api/xliff", SIGNED_IN, {"file": FILE, "corpus": "{public}"}),
    Row("POST /api/xliff/{stopped_xliff_job}/resume", OWNER, hidden=True),
]
