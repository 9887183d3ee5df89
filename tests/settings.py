"""The real settings, on a data folder and a queue that belong to this test process alone."""

import atexit
import os
import shutil
import tempfile

from corpushub import folder

for name in [name for name in os.environ if name.startswith("CORPUSHUB_")]:
    del os.environ[name]
for name in ("REDIS_URL", "EMAIL_URL"):
    os.environ.pop(name, None)
os.environ["CORPUSHUB_DATA"] = tempfile.mkdtemp(prefix="corpushub-test-")
atexit.register(shutil.rmtree, os.environ["CORPUSHUB_DATA"], ignore_errors=True)
folder.prepare(folder.location())

from corpushub.settings import *  # noqa: E402, F403
from corpushub.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Spares each test client a scan of the static files.
WHITENOISE_AUTOREFRESH = True

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that threads meet the locking of a real installation.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
