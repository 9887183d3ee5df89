"""On a server's PYTHONPATH, this adds an app whose jobs wait until the test lets them end."""

from corpushub.installed import APPS

APPS.append("waiting_app.Waiting")
