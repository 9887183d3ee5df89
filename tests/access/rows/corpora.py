from tests.access.sharing_rows import sharing_rows
from tests.access.table import ANYONE, MANAGER, OWNER, READER, SIGNED_IN, VISITOR, Row

NEW = {"name": "new", "description": "d", "domain": "d", "provider": "p", "licence": "MIT"}
ROWS = [
    Row("GET /", ANYONE),
    Row("GET /?q=owner&langs=en,de", ANYONE),
    Row("GET /languages/", ANYONE),
    Row("GET /people/owner/", ANYONE),
    Row("GET /teams/{team}/", READER, hidden=True),
    Row("GET /search/?q=script", ANYONE),
    Row("GET /search/?q=.&pattern=1&corpus={c}", VISITOR),
    Row('GET /search/?q="><script>&lang="><img src=x onerror=1>', ANYONE, status=400),
    Row('GET /?q="><script>&domain="><img src=x onerror=1>', ANYONE),
    Row("GET /api/search?q=script", ANYONE),
    Row("GET /api/search?q=script&corpus={c}", VISITOR),
    Row("GET /api/corpora/facets", ANYONE),
    Row("GET /api/corpora/languages", ANYONE),
    Row("GET /links/unknown/", ANYONE, status=404),
    Row("GET /corpora/{public}/", ANYONE),
    Row("GET /corpora/{c}/", VISITOR),
    Row("GET /corpora/{c}/documents/", VISITOR),
    Row("GET /corpora/{c}/read/", VISITOR),
    Row("GET /api/corpora", ANYONE),
    Row("POST /api/corpora", SIGNED_IN, json=NEW),
    Row("GET /api/corpora/{c}", VISITOR),
    Row("PATCH /api/corpora/{c}", MANAGER, json={"visibility": "public"}),
    Row("PATCH /api/corpora/{c}", OWNER, json={"name": "renamed"}),
    Row("GET /api/corpora/{c}/documents", VISITOR),
    Row("GET /api/corpora/{c}/pairs", VISITOR),
    *sharing_rows("/corpora/{c}", "{link}"),
]
