"""The rows of the routes that corpora and selections have in common."""

from tests.access.table import MANAGER, OWNER, Row


def sharing_rows(page, link):
    """`sharing_rows("/corpora/{c}", "{link}")`, where `link` is what `World.share` returned."""
    api, settings = f"/api{page}", f"{page}/settings"
    return [
        Row(f"GET POST {settings}/", MANAGER),
        Row(f"GET POST {settings}/sharing/", MANAGER, {"holder": "outsider", "role": "reader"}),
        Row(f"POST {settings}/grants/spare/", MANAGER, {"role": "editor"}),
        Row(f"GET POST {settings}/grants/spare/remove/", MANAGER),
        Row(f"GET POST {settings}/links/", MANAGER, {"days": 1}),
        Row(f"GET POST {settings}/links/{link}/revoke/", MANAGER),
        Row(f"GET {settings}/audit/", MANAGER),
        Row(f"GET {settings}/transfer/", MANAGER),
        Row(f"POST {settings}/transfer/", OWNER, {"to": "spare"}),
        Row(f"GET POST {settings}/delete/", MANAGER, {"name": page.rpartition("/")[2]}),
        Row(f"DELETE {api}", MANAGER),
        Row(f"GET {api}/grants", MANAGER),
        Row(f"PUT DELETE {api}/grants/spare", MANAGER, json={"role": "editor"}),
        Row(f"GET POST {api}/links", MANAGER, json={}),
        Row(f"DELETE {api}/links/{link}", MANAGER),
        Row(f"GET {api}/audit", MANAGER),
        Row(f"PUT DELETE {api}/transfer", OWNER, json={"to": "spare"}),
        Row(f"POST {api}/transfer/accept", MANAGER, status=403),
    ]
