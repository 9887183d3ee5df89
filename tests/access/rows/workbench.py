from tests.access.table import READER, SIGNED_IN, Row

ROWS = [
    Row("GET /api/engines", SIGNED_IN),
    Row("GET /api/suggestions?q=Open&langs=en,de&corpus={c}", READER),
]
