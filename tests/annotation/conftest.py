import io
import shutil
import sys

import pytest

from annotation import annotators
from corpushub import cli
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
