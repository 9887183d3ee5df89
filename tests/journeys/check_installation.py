"""Installs the project as users would, and serves the demo.

It needs the package index and a minute or two, so `make test` leaves it to `.ci/run`.
"""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

import pytest

from benchmarks.server import Api

CHECKOUT = Path(__file__).parents[2]


def built_wheel(pip, folder):
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, CHECKOUT], check=True)
    return next(folder.glob("corpushub-*.whl"))


@pytest.mark.timeout(1200)
@pytest.mark.parametrize(
    "source", [built_wheel, lambda *_: f"git+file://{CHECKOUT}"], ids=["wheel", "git"]
)
def test_an_installation_serves_the_demo(source, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    programs = tmp_path / "venv" / "bin"
    pip = [programs / "python", "-m", "pip", "--quiet", "--disable-pip-version-check"]
    pins = ["--constraint", CHECKOUT / "requirements" / "run.txt"]
    subprocess.run([*pip, "install", *pins, source(pip, tmp_path)], check=True)

    environment = {"PATH": os.environ["PATH"], "CORPUSHUB_DATA": str(tmp_path / "data")}
    command = [programs / "corpushub", "serve", "--demo", "--port", "0"]
    with subprocess.Popen(
        command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            ready = next(line for line in server.stdout if line.startswith("Ready at "))
            visit_the_demo(Api(ready.split()[-1]))
        finally:
            server.terminate()


def visit_the_demo(api):
    deadline = time.monotonic() + 120
    while api.get("/api/corpora").json()["count"] < 2:
        assert time.monotonic() < deadline, "the demo was not imported"
        time.sleep(0.5)
    page = api.get("/corpora/demo/django-admin/read/?langs=en,de&q=password").text
    assert "Passwort" in page
    assets = re.findall(r'"(/static/[^"]+)"', page + api.get("/api/docs").text)
    assert "/static/corpushub/style.css" in assets
    assert {path: api.get(path).status_code for path in assets} == dict.fromkeys(assets, 200)
