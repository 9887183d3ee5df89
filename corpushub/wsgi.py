"""The web application, for gunicorn."""

import gc

from django.core.wsgi import get_wsgi_application
from django.template.loader import get_template
from django.urls import reverse

from corpushub import startup

startup.setup()
application = get_wsgi_application()

# Load every view now, so that no visitor waits for the imports.
reverse("login")
get_template("base.html")

# An edit makes many small objects without cycles; collecting among them only adds pauses.
gc.freeze()
gc.set_threshold(50_000)
