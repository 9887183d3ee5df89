from tests.access.table import EDITOR, VISITOR, Row

LINKS = "/api/corpora/{c}/documents/{document}/links?lang=de"
ALIGNMENTS = "/corpora/{c}/alignments/{document}/"


def prepare(world):
    from accounts.viewer import Viewer
    from alignment.editor import starting
    from corpora import versions

    params = {"document": world.names["document"], "lang": "de", "keep_confirmed": True}
    version, viewer = versions.newest(world.corpus), Viewer(world.corpus.owner)
    starting.start(starting.ALIGN, viewer, version, "", method="lines", lexicon="", **params)
    world.run_jobs()


ROWS = [
    Row("GET /corpora/{c}/read/links/?pair={pair}", VISITOR),
    Row(
        "POST /corpora/{c}/read/links/?pair={pair}",
        EDITOR,
        {"action": "confirm", "at": "de.1", "base": "{commit}"},
    ),
    Row("GET /corpora/{c}/alignments/", VISITOR),
    Row("GET POST /corpora/{c}/alignments/pair/", EDITOR),
    Row(f"GET {ALIGNMENTS}", VISITOR),
    Row(f"POST {ALIGNMENTS}", EDITOR),
    Row(f"GET {ALIGNMENTS}lines/", VISITOR),
    Row(f"POST {ALIGNMENTS}lines/use/", EDITOR),
    Row(f"GET POST {ALIGNMENTS}lines/delete/", EDITOR),
    Row(f"GET {LINKS}", VISITOR),
    Row(
        f"POST {LINKS}", EDITOR, json={"action": "confirm", "sentence": "de.1", "base": "{commit}"}
    ),
]
