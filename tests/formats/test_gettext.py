from pathlib import Path

import django
import polib
import pytest

from language.errors import BadInput
from language.text import clean

HEADER = 'msgid ""\nmsgstr "Language: de\\nContent-Type: text/plain; charset=UTF-8\\n"\n\n'
ENTRIES = r"""# Checked
#. A button
#: menu.c:4
msgctxt "menu"
msgid ""
"Open \"it\"\n"
"now"
msgstr "\303\226ffnen\tC:\\neu"

#, c-format, fuzzy
#| msgid "Shut"
msgid "Close"
msgstr "Zu"
msgid "One file"
msgid_plural "%d files"
msgstr[0] "Eine Datei"
msgstr[1] "%d Dateien"
msgstr[2] "Viele"

#, fuzzy
#~ msgid "Old"
#~ msgstr "Alt"

msgid "Untranslated"
msgstr ""

msgid "Last"
msgstr "Zuletzt"
"""


def test_entries_follow_the_reading_rules(upload):
    units = upload.units({"a": HEADER + ENTRIES})
    assert [tuple(unit.texts.values()) for unit in units] == [
        ('Open "it" now', "Öffnen C:\\neu"),
        ("One file", "Eine Datei"),
        ("%d files", "%d Dateien"),
        ("Last", "Zuletzt"),
    ]
    assert units[0].meta == {"tuid": "menu", "note": "Checked A button"}
    assert upload.report.total("skipped") == 4
    assert "a fuzzy entry (line 15)" in upload.warnings


def test_the_declared_charset_is_used(upload):
    header = HEADER.replace("UTF-8", "KOI8-R").replace(": de", ": ru")
    assert upload({"a": f'{header}msgid "I"\nmsgstr "Я"'.encode("koi8-r")}, "") == [("I", "Я")]


def test_a_catalog_without_a_language_takes_it_from_the_person_or_its_path(upload):
    entry = 'msgid "Yes"\nmsgstr "Oui"\n'
    assert upload.units({"a.po": entry}, "de,fr")[0].texts == {"de": "Yes", "fr": "Oui"}
    assert upload.units({"fr/a.po": entry}, "")[0].texts == {"en": "Yes", "fr": "Oui"}
    with pytest.raises(BadInput, match="does not state its language"):
        upload({"a.po": entry}, "")


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ('msgid "a"\nmsgstr "cut sho', "line 5: a string is not closed"),
        ('msgid "a"\nmsgstr "cut\\"', "line 5: a string is not closed"),
        ('msgid "a"\n', "line 4: this entry has no msgstr"),
        ('msgid "a"\nmsgid "b"\nmsgstr "c"', "line 5: a second msgid"),
        ("<<<<<<< HEAD", "line 4: this line is no part"),
    ],
)
def test_a_broken_catalog_is_refused(upload, entry, cause):
    with pytest.raises(BadInput, match=cause):
        upload({"a": HEADER + entry})


@pytest.mark.parametrize("lang", ["de", "ja", "ru"])
@pytest.mark.parametrize("suffix", ["po", "mo"])
def test_real_catalogs_read_as_polib_reads_them(upload, lang, suffix):
    path = Path(django.__file__).parent / f"conf/locale/{lang}/LC_MESSAGES/django.{suffix}"
    wanted = []
    for entry in (polib.pofile if suffix == "po" else polib.mofile)(str(path)):
        forms = entry.msgstr_plural or {0: entry.msgstr}
        wanted += [(entry.msgid, forms[0]), (entry.msgid_plural, forms.get(1))]
    wanted = [(clean(one), clean(other)) for one, other in wanted if one and other]
    assert upload({"a": path.read_bytes()}, "") == [pair for pair in wanted if all(pair)]
