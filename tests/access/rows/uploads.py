from tests.access.table import EDITOR, OWNER, READER, SIGNED_IN, VISITOR, Row
from tests.uploads.files import tmx
from uploads.models import Original, Upload
from uploads.transfers import Transfer


def prepare(world):
    world.names["original"] = Original.objects.earliest("pk").pk
    world.names["review_job"] = world.upload("revoked", review="true")
    world.names["upload"] = Upload.objects.get(job=world.names["review_job"]).pk
    world.run_jobs()
    world.names["transfer"] = Transfer.create(world.users["owner"], "a.tmx", 3).id


ROWS = [
    Row("GET POST /upload/", SIGNED_IN),
    Row("GET /upload/?corpus={c}", EDITOR),
    Row("GET POST /uploads/{upload}/", EDITOR, hidden=True),
    Row("POST /uploads/{upload}/decide/", EDITOR, {"decision": "accept"}, hidden=True),
    Row("GET POST /uploads/{upload}/discard/", EDITOR, hidden=True),
    Row("GET POST /corpora/{c}/upload/", EDITOR),
    Row("GET /corpora/{c}/uploads/", VISITOR),
    Row("GET /corpora/{c}/uploads/1/", VISITOR),
    Row("GET /corpora/{c}/uploads/1/files/{original}/", READER),
    Row("GET POST /corpora/{c}/uploads/1/convert/", EDITOR),
    Row("POST /api/transfers", SIGNED_IN),
    Row("PATCH /api/transfers/{transfer}", OWNER, hidden=True, status=415),
    Row("DELETE /api/transfers/{transfer}", OWNER, hidden=True),
    Row("GET /api/corpora/{c}/uploads", VISITOR),
    Row("POST /api/corpora/{c}/uploads", EDITOR, {"file": tmx()}),
    Row("POST /api/corpora/{c}/uploads/1/conversions", EDITOR, json={}),
    Row("GET /api/jobs/{review_job}/review", EDITOR, hidden=True),
    Row("POST /api/jobs/{review_job}/review", EDITOR, json={}, hidden=True),
    Row("POST /api/jobs/{review_job}/approve", EDITOR, hidden=True),
]
