"""Files to upload, and ways to send them."""

import io
import subprocess
import zipfile
from xml.sax.saxutils import escape

from django.core.files.uploadedfile import SimpleUploadedFile

PAIRS = [
    ("Open the file.", "Öffnen Sie die Datei."),
    ("Save your work.", "Speichern Sie Ihre Arbeit."),
    ("Close the window.", "Schließen Sie das Fenster."),
]
ENGLISH = [
    "The printer will not start until the cover has been closed.",
    "Please remove the paper that is stuck in the lower tray.",
    "Your changes were saved, and you can now leave this page.",
    "We could not find a network that you are allowed to use.",
    "Keep the device away from water and from direct sunlight.",
    "If the light keeps blinking, call our support for help.",
]
GERMAN = [
    "Der Drucker startet erst, wenn die Abdeckung geschlossen wurde.",
    "Bitte entfernen Sie das Papier, das im unteren Fach feststeckt.",
    "Ihre Änderungen wurden gespeichert, und Sie können die Seite jetzt verlassen.",
    "Wir konnten kein Netzwerk finden, das Sie benutzen dürfen.",
    "Halten Sie das Gerät von Wasser und direktem Sonnenlicht fern.",
    "Wenn die Leuchte weiter blinkt, rufen Sie unseren Kundendienst an.",
]


def tmx(rows=PAIRS, langs=("en", "de"), header=""):
    units = "".join(
        "<tu>"
        + "".join(
            f'<tuv xml:lang="{lang}"><seg>{escape(text)}</seg></tuv>'
            for lang, text in zip(langs, row, strict=True)
        )
        + "</tu>\n"
        for row in rows
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n'
        f'<header creationtool="t" creationtoolversion="1" segtype="sentence" o-tmf="t"'
        f' adminlang="en" srclang="{langs[0]}" datatype="plaintext">{header}</header>\n'
        f"<body>\n{units}</body>\n</tmx>\n"
    ).encode()


def lines(texts, encoding="utf-8"):
    return "".join(f"{text}\n" for text in texts).encode(encoding)


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def attached(files):
    return [SimpleUploadedFile(name, content) for name, content in files.items()]


def pairs_of(api, corpus, langs="en,de"):
    items = api.get(f"/api/corpora/{corpus}/pairs", {"langs": langs}).json()["items"]
    return [(item["source"], item["target"]) for item in items]


def git(corpus, *words):
    command = ["git", "-C", corpus.repository_path, *words]
    run = subprocess.run(command, capture_output=True, check=True)
    return (run.stdout + run.stderr).decode()
