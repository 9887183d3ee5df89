from uuid import UUID

from tests.access.table import EDITOR, READER, VISITOR, Row


def prepare(world):
    started = world.call("editor", "POST /api/corpora/{c}/dictionaries", json={})
    world.names["dictionary"] = UUID(started["dictionary"])
    world.names["training_job"] = UUID(started["job"])
    world.run_jobs()


TRAIN = {"source": "en", "target": "de", "over": "words"}
ROWS = [
    Row("GET /corpora/{c}/annotation/", VISITOR),
    Row("GET POST /corpora/{c}/annotation/add/", EDITOR, {"langs": "en", "annotator": "builtin"}),
    Row("GET POST /corpora/{c}/annotation/train/", EDITOR, TRAIN),
    Row("GET /corpora/{c}/read/?words=tags", VISITOR),
    Row("GET /dictionaries/{dictionary}/", VISITOR),
    Row("GET /dictionaries/{dictionary}/?word=file", VISITOR),
    Row("GET POST /dictionaries/{dictionary}/delete/", EDITOR),
    Row("GET /api/corpora/{c}/annotation", VISITOR),
    Row("POST /api/corpora/{c}/annotation", EDITOR, json={}),
    Row("GET /api/corpora/{c}/words", VISITOR),
    Row("GET /api/corpora/{c}/dictionaries", VISITOR),
    Row("POST /api/corpora/{c}/dictionaries", EDITOR, json={}),
    Row("GET /api/jobs/{training_job}", VISITOR),
    Row("GET /api/dictionaries/{dictionary}/entries", VISITOR),
    Row("GET /api/dictionaries/{dictionary}/word?word=file", VISITOR),
    Row("GET /api/dictionaries/{dictionary}/download", READER),
    Row("DELETE /api/dictionaries/{dictionary}", EDITOR),
]
ROWS += [
    Row("GET /selections/{s}/dictionaries/", VISITOR),
    Row("GET POST /selections/{s}/dictionaries/train/", EDITOR, TRAIN),
    Row("GET /api/selections/{s}/dictionaries", VISITOR),
    Row("POST /api/selections/{s}/dictionaries", EDITOR, json={}),
]
