import io
import shlex
import shutil
import sys

import pytest

from annotation import annotators
from corpushub import cli
from formats.model import Memory, Unit
from tests.annotation.examples import PARSED
from tests.formats.given import Upload


@pytest.fixture
def upload(tmp_path):
    return Upload(tmp_path)


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """`command("convert", "a.tsv", ..., files={"a.tsv": "..."})` gives what is printed."""

    def run(*arguments, files=None):
        monkeypatch.chdir(tmp_path)
        for name, content in (files or {}).items():
            (tmp_path / name).write_text(content)
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(printed := io.BytesIO()))
        cli.run(list(map(str, arguments)))
        sys.stdout.flush()
        return printed.getvalue().decode()

    return run


@pytest.fixture(scope="session")
def apertium():
    if not (shutil.which("lt-proc") and "apertium" in annotators.available("es")):
        pytest.skip("Debian's apertium-eng-spa is not installed")


@pytest.fixture
def tagger(monkeypatch):
    """Configures the annotator `mine` as a shell script."""

    def configure(script, **settings):
        monkeypatch.setenv("CORPUSHUB_TAGGER_MINE", shlex.join(["sh", "-c", script, "{lang}"]))
        for name, value in settings.items():
            monkeypatch.setenv(f"CORPUSHUB_TAGGER_MINE_{name}", value)

    return configure


@pytest.fixture
def finish(api, run_jobs):
    """`finish(path, **body)` starts a job through the API, runs it, and gives its state."""

    def run(path, **body):
        response = api.post(f"/api/{path}", json=body)
        assert response.status_code == 202, response.text
        run_jobs()
        return response.json() | api.get(f"/api/jobs/{response.json()['job']}").json()

    return run


@pytest.fixture
def parsed(make_corpus, ana):
    """ana/parsed: three pairs with tags and trees, and one without."""
    units = [*PARSED, Unit({"en": "Old houses", "de": "Alte Häuser"})]
    return make_corpus(ana, "parsed", Memory("a.tmx", "tmx", "en", units))
