from uuid import UUID

from tests.access.table import EDITOR, MANAGER, OWNER, READER, VISITOR, Row
from tests.access.world import TEXT

PAGE, API = "/corpora/{c}", "/api/corpora/{c}"


def prepare(world):
    """Everyone has a version of their own, and one proposal waits on a conflict."""
    names = world.names
    for who in ("reader", "post-editor", "editor", "manager", "owner", "revoked", "spare"):
        world.call(who, f"PUT {API}/mine")
    last = world.call("owner", f"GET {API}/pairs?commit={{commit}}")["items"][-1]["id"]
    for who, version, name in (("spare", "mine", "proposed"), ("owner", "", "edited")):
        edit = {"target": f"{who} {TEXT}", "base": "{commit}"}
        address = f"PATCH {API}/pairs/{last}?commit={version}"
        names[name] = world.call(who, address, json=edit)["commit"]
    world.call("spare", f"POST {API}/proposals", json={"title": TEXT, "description": TEXT})
    started = world.call("owner", f"POST {API}/proposals/1/merge", json={"commit": "{proposed}"})
    names["merge_job"] = UUID(started["job"])
    world.call("owner", f"POST {API}/releases", json={"name": "v1"})
    world.run_jobs()


BASE = {"base": "{commit}"}
REPLACEMENT = {"find": "file", "replace": TEXT}
ROWS = [
    Row(f"GET POST {PAGE}/pairs/{{pair}}/edit/", EDITOR, BASE | {"source": TEXT, "target": ""}),
    Row(f"POST {PAGE}/pairs/{{pair}}/approve/", EDITOR, BASE | {"approved": "1"}),
    Row(f"GET POST {PAGE}/pairs/{{pair}}/remove/", EDITOR, BASE),
    Row(f"GET POST {PAGE}/read/replace/?find=file&replace=x", EDITOR, REPLACEMENT),
    Row(f"GET POST {PAGE}/read/relabel/", EDITOR, {"old": "de", "new": TEXT[:40]}),
    Row(f"GET POST {PAGE}/documents/{{document}}/remove/", EDITOR),
    Row(f"GET POST {PAGE}/uploads/1/remove/", EDITOR),
    Row(f"GET {PAGE}/history/", VISITOR),
    Row(f"GET {PAGE}/history/{{commit}}/", VISITOR),
    Row(f"GET {PAGE}/history/{{edited}}/?commit={{commit}}", VISITOR),
    Row(f"GET {PAGE}/history/{{proposed}}/", VISITOR, status=404),
    Row(f"GET POST {PAGE}/history/{{commit}}/restore/", EDITOR),
    Row(f"GET POST {PAGE}/history/{{commit}}/release/", EDITOR, {"name": TEXT}),
    Row(f"GET POST {PAGE}/releases/v1/delete/", MANAGER),
    Row(f"GET POST {PAGE}/mine/", READER, {"title": TEXT}),
    Row(f"POST {PAGE}/mine/start/", READER),
    Row(f"POST {PAGE}/mine/update/", READER),
    Row(f"GET POST {PAGE}/mine/discard/", READER),
    Row(f"GET {PAGE}/read/?commit=mine", READER, hidden=True),
    Row(f"GET {PAGE}/proposals/", VISITOR),
    Row(f"GET {PAGE}/proposals/1/", MANAGER, hidden=True),
    Row(f"POST {PAGE}/proposals/1/merge/", MANAGER, {"commit": "{proposed}"}, hidden=True),
    Row(f"GET POST {PAGE}/proposals/1/decline/", MANAGER, {"reply": TEXT}, hidden=True),
    Row(f"POST {PAGE}/proposals/1/withdraw/", MANAGER, hidden=True, status=403),
    Row(f"GET POST {PAGE}/conflicts/{{merge_job}}/", OWNER, hidden=True),
    Row(f"GET {API}/pairs/{{pair}}", VISITOR),
    Row(f"PATCH {API}/pairs/{{pair}}", EDITOR, json=BASE | {"target": TEXT}),
    Row(f"PATCH {API}/pairs/{{pair}}?commit=mine", READER, json=BASE | {"rating": 1}, hidden=True),
    Row(f"DELETE {API}/pairs/{{pair}}?base={{commit}}", EDITOR),
    Row(f"POST {API}/replacements/preview", EDITOR, json=REPLACEMENT),
    Row(f"POST {API}/replacements", EDITOR, json=REPLACEMENT),
    Row(f"POST {API}/relabellings", EDITOR, json={"old": "de", "new": "nl"}),
    Row(f"DELETE {API}/documents/{{document}}", EDITOR),
    Row(f"DELETE {API}/uploads/1", EDITOR),
    Row(f"GET {API}/commits", VISITOR),
    Row(f"GET {API}/commits/{{edited}}/changes", VISITOR),
    Row(f"POST {API}/commits/{{commit}}/restore", EDITOR),
    Row(f"GET {API}/releases", VISITOR),
    Row(f"POST {API}/releases", EDITOR, json={"name": "v2"}),
    Row(f"DELETE {API}/releases/v1", MANAGER),
    Row(f"GET PUT DELETE {API}/mine", READER),
    Row(f"POST {API}/mine/update", READER),
    Row(f"GET {API}/proposals", VISITOR),
    Row(f"POST {API}/proposals", READER, json={"title": TEXT}),
    Row(f"GET {API}/proposals/1/changes", MANAGER, hidden=True),
    Row(f"POST {API}/proposals/1/merge", MANAGER, json={"commit": "{proposed}"}, hidden=True),
    Row(f"POST {API}/proposals/1/decline", MANAGER, json={}, hidden=True),
    Row(f"POST {API}/proposals/1/withdraw", MANAGER, hidden=True, status=403),
    Row(f"GET POST {API}/conflicts/{{merge_job}}", OWNER, json={}, hidden=True),
]
