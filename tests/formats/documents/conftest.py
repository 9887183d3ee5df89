import pytest

from tests.formats.documents.builders import Reader


@pytest.fixture
def read(tmp_path):
    return Reader(tmp_path)
