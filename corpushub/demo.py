"""The demo: Django's own translations, imported as any upload is."""

import secrets
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import django
import polib
from django.conf import settings

from accounts.models import User
from accounts.viewer import Viewer
from corpora.models import Origin, Visibility
from formats.model import File, Unit
from formats.writing import WRITERS
from language import codes
from language.text import clean
from uploads import starting
from uploads.parameters import Parameters

USERNAME = "demo"
LOCALES = ("de", "fr", "es", "pt_BR", "ru", "ar", "ja", "zh_Hans")
# Each corpus has a memory for each of these folders of the Django package.
CORPORA = {
    "django-admin": (
        "The texts of Django's administration site",
        ("contrib/admin", "contrib/admindocs", "contrib/auth"),
    ),
    "django-core": (
        "Django's form errors, field names, dates and language names",
        ("conf", "contrib/humanize", "contrib/postgres", "contrib/flatpages"),
    ),
}


def install() -> list[str]:
    """Return what to tell the person. The demo account gets a new password at each start."""
    user = User.objects.filter(username=USERNAME).first()
    if user is None:
        user = User.objects.create_user(USERNAME, "demo@corpushub.invalid")
        for name, (about, folders) in CORPORA.items():
            _upload(user, name, about, folders)
    elif user.email != "demo@corpushub.invalid":
        return [f"The name {USERNAME} belongs to somebody, so the demo is left out."]
    password = secrets.token_urlsafe(9)
    user.set_password(password)
    user.save(update_fields=["password"])
    return [f"Sign in as {USERNAME} with the password {password}"]


def _upload(user: User, name: str, about: str, folders: tuple[str, ...]) -> None:
    corpus = {
        "name": name,
        "description": f"{about}, in English and {len(LOCALES)} more languages, from the"
        f" translation catalogs of Django {django.get_version()}.\n\n"
        "Copyright the Django Software Foundation and individual contributors.",
        "domain": "software",
        "provider": "Django Software Foundation",
        "licence": "BSD-3-Clause",
        "visibility": Visibility.PUBLIC,
    }
    langs = ["en", *map(codes.normalise, LOCALES)]
    with TemporaryDirectory(dir=settings.FILE_UPLOAD_TEMP_DIR) as scratch:
        files = []
        for folder in folders:
            title = f"{Path(folder).name.replace('conf', 'core')}.tmx"
            files.append(File(title, Path(scratch, title)))
            with files[-1].path.open("wb") as stream:
                WRITERS["tmx"](_units(Path(django.__file__).parent / folder), langs, stream)
        parameters = Parameters.model_validate({"origin": Origin.HUMAN})
        starting.begin(Viewer(user), files, parameters, new_corpus=corpus)


def _units(folder: Path) -> Iterator[Unit]:
    texts: dict[tuple[str | None, str], dict[str, str]] = {}
    for locale in LOCALES:
        for path in sorted(folder.glob(f"locale/{locale}/LC_MESSAGES/*.po")):
            for entry in polib.pofile(str(path)).translated_entries():
                source, target = clean(entry.msgid), clean(entry.msgstr)
                if source and target:
                    unit = texts.setdefault((entry.msgctxt, source), {"en": source})
                    unit[codes.normalise(locale)] = target
    return map(Unit, texts.values())
