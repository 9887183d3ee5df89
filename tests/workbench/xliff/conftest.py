import pytest

from formats.model import File
from formats.options import Options
from formats.report import Report
from workbench.engines.base import Engine, Output
from workbench.xliff import document, filling
from workbench.xliff.machine import Journal


class Shout(Engine):
    """Capitals stand for a translation. `heard` has the lines that it was sent."""

    name: str = "shout"
    heard: list[str] = []

    def request(self, lines, source, target):
        self.heard.extend(lines)
        return [Output(line.upper()) for line in lines]


@pytest.fixture
def fill(tmp_path):
    """Gives the filled file, as text if it was given as text."""

    def run(content, where="target", engine=None, langs=(), matches=None, copies=False):
        path = tmp_path / "given"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        run.report, run.engine = Report(), engine or Shout()
        loaded = document.load(File("a.xlf", path), Options(), run.report)
        (tmp_path / "answers").unlink(missing_ok=True)
        filler = filling.Filler(where, Journal(tmp_path / "answers"), run.engine, copies=copies)
        filler.search = lambda _, text: (matches or {}).get(text, ())
        result = filler.run(loaded, filling.segments_of(loaded, langs))
        run.counts = filler.counts
        return result.decode() if isinstance(content, str) else result

    return run
