import pytest

from tests.formats.given import Upload


@pytest.fixture
def upload(tmp_path):
    return Upload(tmp_path)
