"""Text and recipes that the tests of selections share."""

import io
import zipfile
from functools import cache
from pathlib import Path

import django
import polib

from language.text import clean

NOISY = [
    ("Open the file.", "Öffnen Sie die Datei."),
    ("Save your work.", "Speichern Sie Ihre Arbeit."),
    ("OK", "OK"),
    ("Open the file.", "Öffnen Sie die Datei."),
    ("This sentence is much longer than its translation.", "Kurz."),
    ("Close the window.", "Schließen Sie das Fenster."),
    ("word " * 100 + "more", "Wort " * 100 + "mehr"),
]
CLEAN = [NOISY[0], NOISY[1], NOISY[5]]
BASIC = [
    {"filter": "length", "min": 1, "max": 100},
    {"filter": "ratio", "max": 3},
    {"filter": "identical"},
    {"filter": "duplicates"},
]


def recipe(*steps, sources=("ana/noisy",), langs=("en", "de"), **more):
    named = [{"corpus": source} if isinstance(source, str) else source for source in sources]
    return {"langs": list(langs), "sources": named, "steps": list(steps), **more}


def spelt(number):
    """A word for each number, as twins are told apart by their letters only."""
    return "".join("abcdefghij"[int(digit)] for digit in str(number))


def distinct(count, start=0):
    return [(f"one {spelt(n)}", f"eins {spelt(n)}") for n in range(start, start + count)]


class Export(zipfile.ZipFile):
    def __init__(self, content):
        super().__init__(io.BytesIO(content))
        self.content = content

    def lines(self, name):
        return self.read(name).decode().split("\n")[:-1]

    def pairs(self, section="train"):
        return list(zip(self.lines(f"{section}.en"), self.lines(f"{section}.de"), strict=True))


@cache
def catalog(locale):
    """Django's own translations from English: real text, with its variables and markup."""
    pairs = set()
    for path in Path(django.__file__).parent.glob(f"**/{locale}/LC_MESSAGES/django.mo"):
        pairs |= {(clean(entry.msgid), clean(entry.msgstr)) for entry in polib.mofile(str(path))}
    return sorted(pair for pair in pairs if all(pair))
