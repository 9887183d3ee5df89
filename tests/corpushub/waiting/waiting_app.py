import os
import time
from pathlib import Path

from django.apps import AppConfig


class Waiting(AppConfig):
    name = "waiting_app"

    def ready(self):
        from corpushub.api import api
        from jobs import kinds, queue

        for name in ("short", "long"):
            kinds.register(kinds.JobKind(name, "Wait", "waiting_app.wait", name))

        @api.post("/waiting/{kind}")
        def start(request, kind: str, until: str):
            return queue.start(kind, request.auth, {"until": until}).id


def wait(running):
    while not Path(running.params["until"]).exists():
        running.progress(0.5, f"{os.getpid()} {running.job.attempts}")
        time.sleep(0.05)
