import json
import tarfile

import pytest

from benchmarks.server import Server
from corpushub.folder import FORMAT
from tests.compatibility.generate import FOLDER, answers


def without_additions(found, expected):
    """A later release may give more fields, but never other values."""
    if isinstance(found, dict) and isinstance(expected, dict):
        return {key: without_additions(found.get(key), value) for key, value in expected.items()}
    if isinstance(found, list) and isinstance(expected, list) and len(found) == len(expected):
        return list(map(without_additions, found, expected))
    return found


@pytest.mark.parametrize("format", range(1, FORMAT + 1))
def test_a_folder_of_every_format_opens_whole(format, tmp_path):
    with tarfile.open(FOLDER / f"format-{format}.tar.xz") as archive:
        archive.extractall(tmp_path / "data", filter="data")
    expected = json.loads((FOLDER / f"format-{format}.json").read_text())
    with Server(tmp_path / "data", "--workers", "1") as server:
        assert without_additions(answers(server), expected) == expected
    assert server.command("verify").stdout == "Checked 2 repositories: all is whole.\n"
