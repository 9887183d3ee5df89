from uuid import UUID

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.access.table import ANYONE, EDITOR, MANAGER, POST_EDITOR, READER, SIGNED_IN, VISITOR, Row
from tests.access.world import HOSTILE, PAIRS, TEXT
from workbench.models import Column, Term

API = "/api/corpora/{c}/projects/es"
PAGE = "/corpora/{c}/translate/es"
SCORES = "/workbench/evaluations/{evaluation}"
SCORES_API = "/api/evaluations/{evaluation}"
OUTPUT = "".join(f"Abra lima {n}. {TEXT}\n" for n in range(len(PAIRS))).encode()


def prepare(world):
    def call(request, **body):
        answer = world.call("editor", request, **body)
        world.run_jobs()
        return answer

    world.call("owner", "POST /api/corpora/{c}/projects", json={"source": "en", "target": "es"})
    world.run_jobs()
    count = call(f"GET {API}/segments")["count"]
    file = SimpleUploadedFile("out.txt", f"Abra lima. {TEXT}\n".encode() * count)
    call(f"POST {API}/imports", data={"file": file, "system": HOSTILE[:50]})
    call(f"POST {API}/segments/1/proposals", json={"text": f"Abra archivo. {TEXT}"})
    call(f"POST {API}/terms", json=[{"source": "file", "target": TEXT, "note": TEXT}])
    whole = {"user": "post-editor", "first": 1, "last": count}
    world.names["range"] = world.call("owner", f"POST {API}/ranges", json=whole)["id"]
    world.names["term"] = Term.objects.get().pk
    world.names["proposals"] = UUID(call(f"POST {API}/exports", json={"format": "mpm"})["job"])
    # The manager makes it, since a row lets in everyone from its level up but the owner.
    made = world.call("manager", f"POST {API}/evaluations")
    world.run_jobs()
    world.names |= {"evaluation": made["id"], "evaluation_job": UUID(made["job"])}
    world.names["system"] = Column.objects.get(side="system").pk
    world.names["corpus_id"] = world.corpus.pk


ROWS = [
    Row("GET /workbench/", ANYONE),
    Row("GET /workbench/suggestions/", ANYONE),
    Row("GET /workbench/suggestions/?q=Open+file&source=en&target=de&memory={corpus_id}", ANYONE),
    Row("GET /api/engines", SIGNED_IN),
    Row("GET /api/suggestions?q=Open&langs=en,de&corpus={c}", READER),
    Row("GET /corpora/{c}/translate/", VISITOR),
    Row("GET POST /corpora/{c}/translate/add-language/", MANAGER),
    Row("POST /corpora/{c}/translate/outside-engines/", MANAGER, {"allowed": "yes"}),
    Row(f"GET {PAGE}/", VISITOR),
    Row(f"GET {PAGE}/begin/", VISITOR),
    Row(f"GET {PAGE}/segments/1/", VISITOR),
    Row(f"POST {PAGE}/segments/1/", POST_EDITOR, {"action": "save", "text": "Sí"}),
    Row(f"POST {PAGE}/segments/2/", EDITOR, {"action": "accept", "text": "Sí"}),
    Row(f"POST {PAGE}/segments/3/", EDITOR, {"accept": "1"}),
    Row(f"POST {PAGE}/pretranslate/", EDITOR),
    Row(f"GET POST {PAGE}/commit/", EDITOR),
    Row(f"GET {PAGE}/ranges/", POST_EDITOR),
    Row(f"POST {PAGE}/ranges/", MANAGER, {"remove": "{range}"}),
    Row(f"GET {PAGE}/glossary/", VISITOR),
    Row(f"POST {PAGE}/glossary/", POST_EDITOR, {"remove": "{term}"}),
    Row(f"GET POST {PAGE}/replace/?find=Abra&replace=x", POST_EDITOR),
    Row(f"GET {PAGE}/feedback/", VISITOR),
    Row(f"POST {PAGE}/score/", EDITOR),
    Row(f"GET {PAGE}/files/", READER),
    Row(f"POST {PAGE}/files/", EDITOR, {"file": OUTPUT}),
    Row(f"POST {PAGE}/export/", READER, {"format": "cpxm"}),
    Row(f"GET POST {PAGE}/settings/", EDITOR),
    Row(f"GET POST {PAGE}/delete/", MANAGER),
    Row("GET /api/corpora/{c}/outside-engines", VISITOR),
    Row("PUT /api/corpora/{c}/outside-engines", MANAGER, json={"allowed": True}),
    Row("GET /api/corpora/{c}/projects", VISITOR),
    Row("POST /api/corpora/{c}/projects", MANAGER, json={"source": "en", "target": "fr"}),
    Row(f"GET {API}", VISITOR),
    Row(f"PUT {API}", EDITOR, json={}),
    Row(f"DELETE {API}", MANAGER),
    Row(f"POST {API}/pretranslations", EDITOR),
    Row(f"POST {API}/commits", EDITOR, json={}),
    Row(f"POST {API}/exports", READER, json={"format": "mpm"}),
    Row("GET /api/jobs/{proposals}/download", READER, hidden=True),
    Row(f"POST {API}/imports", EDITOR, {"file": OUTPUT}),
    Row(f"GET {API}/segments", VISITOR),
    Row(f"POST {API}/segments/1/proposals", POST_EDITOR, json={"text": "Sí"}),
    Row(f"PUT DELETE {API}/segments/1/accepted", EDITOR, json={"version": 1}),
    Row(f"POST {API}/replacements", POST_EDITOR, json={"find": "Abra", "replace": "x"}),
    Row(f"GET {API}/ranges", POST_EDITOR),
    Row(f"POST {API}/ranges", MANAGER, json={"user": "editor", "first": 1, "last": 1}),
    Row(f"DELETE {API}/ranges/{{range}}", MANAGER),
    Row(f"GET {API}/terms", VISITOR),
    Row(f"POST {API}/terms", POST_EDITOR, json=[{"source": "a", "target": "b"}]),
    Row(f"DELETE {API}/terms/{{term}}", POST_EDITOR),
    Row(f"GET {API}/feedback", VISITOR),
    Row(f"POST {API}/evaluations", EDITOR),
    Row("GET /workbench/evaluations/", ANYONE),
    Row("GET POST /workbench/evaluations/new/", SIGNED_IN),
    Row(f"GET {SCORES}/", VISITOR),
    Row(f"GET {SCORES}/sentences/", VISITOR),
    Row(f"GET {SCORES}/sentences/?display=lines", VISITOR),
    Row(f"GET {SCORES}/feedback/", VISITOR),
    Row(f"GET {SCORES}/source/", READER),
    Row(f"GET POST {SCORES}/systems/", MANAGER),
    Row(f"POST {SCORES}/resume/", MANAGER),
    Row(f"GET POST {SCORES}/settings/", MANAGER),
    Row(f"GET POST {SCORES}/delete/", MANAGER),
    Row("GET /api/evaluations", ANYONE),
    Row("POST /api/evaluations", READER, json={"corpus": "{c}", "langs": "en,de"}),
    Row(f"GET {SCORES_API}", VISITOR),
    Row("GET /api/jobs/{evaluation_job}", VISITOR),
    Row(f"DELETE {SCORES_API}", MANAGER),
    Row(f"GET {SCORES_API}/source", READER),
    Row(f"POST {SCORES_API}/files", MANAGER, {"file": b"Abra."}),
    Row(f"POST {SCORES_API}/resume", MANAGER),
    Row(f"GET {SCORES_API}/systems/{{system}}/sentences", VISITOR),
    Row(f"GET {SCORES_API}/systems/{{system}}/feedback", VISITOR),
]
