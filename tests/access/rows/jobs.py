from tests.access.table import EDITOR, SIGNED_IN, Row

ROWS = [
    Row("GET /jobs/", SIGNED_IN),
    Row("GET /jobs/{job}/", EDITOR, hidden=True),
    Row("GET /jobs/{job}/panel/", EDITOR, hidden=True),
    Row("POST /jobs/{review_job}/cancel/", EDITOR, hidden=True),
    Row("GET /api/jobs/{job}", EDITOR, hidden=True),
    Row("POST /api/jobs/{review_job}/cancel", EDITOR, hidden=True),
    Row("GET /api/jobs/{job}/download", EDITOR, hidden=True, status=404),
]
