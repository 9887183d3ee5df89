from uuid import UUID

from django.core.files.uploadedfile import SimpleUploadedFile

from selections.models import Attachment, Preset, Selection
from tests.access.sharing_rows import sharing_rows
from tests.access.table import ANYONE, EDITOR, MANAGER, OWNER, READER, SIGNED_IN, VISITOR, Row
from tests.access.world import FILE_NAME, PRIVATE_NAME, TEXT

RECIPE = {"langs": ["en", "de"], "sources": [{"corpus": "{c}"}]}
PUBLIC = {"langs": ["en", "de"], "sources": [{"corpus": "{public}"}]}
FORM = {"lang.0": "en", "lang.1": "de", "source.0.corpus": "{c}", "do": "refresh"}


def prepare(world):
    steps = [{"filter": "pattern", "pattern": "file 1|<script>$"}, {"filter": "quotes"}]
    body = RECIPE | {"name": PRIVATE_NAME, "description": TEXT}
    world.names["s"] = world.call("owner", "POST /api/selections", json=body)["id"]
    world.call("owner", "PUT /api/selections/{s}", json=RECIPE | {"steps": steps, "message": TEXT})
    world.names["s_link"] = world.share(Selection.objects.get(), "/api/selections/{s}")
    file = SimpleUploadedFile(FILE_NAME, TEXT.encode())
    world.pages["owner"].post(f"/selections/{world.names['s']}/files/", {"file": file})
    world.names["s_file"] = Attachment.objects.get().pk
    started = world.call("owner", "POST /api/selections/{s}/exports", json={"format": "tsv"})
    world.names["export"] = UUID(started["job"])
    preset = Preset.objects.create(owner=world.users["owner"], name=TEXT[:100], steps=steps)
    world.names["preset"] = preset.pk


ROWS = [
    Row("GET /selections/", ANYONE),
    Row("GET /presets/", ANYONE),
    Row("GET POST /presets/{preset}/delete/", OWNER, hidden=True),
    Row("GET POST /selections/new/", SIGNED_IN, {"do": "refresh"}),
    Row("GET /selections/{s}/", VISITOR),
    Row("GET POST /selections/{s}/edit/", EDITOR, FORM),
    Row("POST /selections/{s}/update/", EDITOR),
    Row("POST /selections/{s}/export/", READER, {"format": "tsv"}),
    Row("GET /selections/{s}/versions/", VISITOR),
    Row("GET /selections/{s}/versions/compare/", VISITOR),
    Row("POST /selections/{s}/versions/1/restore/", EDITOR),
    Row("GET POST /selections/{s}/fork/", READER, {"name": "copy", "visibility": "private"}),
    Row("GET /selections/{s}/files/", VISITOR),
    Row("POST /selections/{s}/files/", EDITOR, {"file": b"weights"}),
    Row("GET /selections/{s}/files/{s_file}/", READER),
    Row("GET POST /selections/{s}/files/{s_file}/remove/", EDITOR),
    Row("GET POST /corpora/{c}/export/", READER, {"format": "tsv"}),
    Row("GET /exports/{export}/", READER, hidden=True),
    Row("GET /api/jobs/{export}/download", READER, hidden=True),
    Row("GET /api/selections", ANYONE),
    Row("POST /api/selections", SIGNED_IN, json=PUBLIC | {"name": "new"}),
    Row("POST /api/selections/preview", ANYONE, json=PUBLIC),
    Row("POST /api/selections/texts", SIGNED_IN, {"file": b"A line."}),
    Row("GET /api/selections/{s}", VISITOR),
    Row("PUT /api/selections/{s}", EDITOR, json=RECIPE),
    Row("PATCH /api/selections/{s}", MANAGER, json={"visibility": "public"}),
    Row("POST /api/selections/{s}/exports", READER, json={"format": "tsv"}),
    Row("POST /api/corpora/{c}/exports", READER, json={"format": "tsv"}),
    *sharing_rows("/selections/{s}", "{s_link}"),
]
